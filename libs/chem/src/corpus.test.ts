import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { describeCorpus, WRONG_KEYS } from "@retort/testing/corpus";
import { useChemistry } from "./chemistry.fixture.js";
import { splitStructures } from "./files/index.js";
import { CALCULATED_FIELDS, parseFormat } from "./index.js";

/** Marvin's own files that RDKit refuses, and polymers whose stars it takes for queries. */
const ALSO_READ = {
  "mrv/molecules/chemaxon-rotateTarget.mrv": "C6H5Br",
  "mrv/sgroups/chemaxon-SGroupExpanded.mrv": "C12H16",
  "mrv/sgroups/chemaxon-SGroupShortcut.mrv": "C12H16",
  "mrv/sgroups/MonomerSgroup.mrv": "CH5*OSi",
  "mrv/sgroups/copolymer_sgroup.mrv": "C18H19*",
};
const REASONS = {
  empty: /empty/,
  reaction: /reaction/,
  query: /query|Markush/,
  unreadable: /valence|stereocenters|Kekulé|does not have|counts line|aromatic bond/,
};

describeCorpus("chemistry on public files", (directory) => {
  const { chemistry } = useChemistry({ threads: 2 });
  const lines = (file) => {
    const bytes = readFileSync(join(directory, file));
    return (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("latin1").split("\n").filter(Boolean);
  };
  const table = (file) => {
    const [header, ...rows] = lines(file).map((line) => line.split("\t"));
    return rows.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
  };
  const split = (file) => splitStructures(readFileSync(join(directory, file), "latin1"));
  const structures = table("expected/structures.tsv");
  const files = [...new Set(structures.map(({ file }) => file))];

  test.each(files)("%s is read as the key says", async (file) => {
    const rows = structures.filter((row) => row.file === file);
    const records = await split(file);
    const outcomes = await chemistry.analyse(
      records.map(({ source = "" }) => source),
      "bulk",
    );
    const seen = records.map(({ error, properties }, index) => {
      const fields = outcomes[index].value?.properties;
      return error ?? outcomes[index].error ?? [fields.Formula, fields.InChIKey ?? "", properties.length];
    });
    const expected = rows.map(({ outcome, formula, inchikey, data_fields }) => {
      if (file in ALSO_READ) return [ALSO_READ[file], expect.any(String), Number(data_fields)];
      const reason = WRONG_KEYS[file] ?? REASONS[outcome];
      return reason ? expect.stringMatching(reason) : [formula, inchikey, Number(data_fields)];
    });
    expect(seen).toEqual(expected);
  });

  test("the calculated fields equal the key", async () => {
    const rows = lines("expected/properties.tsv")
      .slice(1)
      .map((line) => line.split("\t"));
    const smiles = new Map(
      lines("molecules/chembl30-35.smi.gz")
        .slice(0, 20_000)
        .map((line) => line.split("\t").reverse()),
    );
    const outcomes = await chemistry.analyse(
      rows.map(([id]) => smiles.get(id)),
      "bulk",
    );
    expect(rows).toHaveLength(300);
    for (const [index, row] of rows.entries()) {
      for (const [column, printed] of row.slice(-CALCULATED_FIELDS.length).entries()) {
        const value = outcomes[index].value.properties[CALCULATED_FIELDS[column]];
        if (typeof value === "string") expect(value).toBe(printed);
        else expect(Math.abs(value - printed)).toBeLessThan(0.5 * 10 ** -(printed.split(".")[1]?.length ?? 9) + 1e-9);
      }
    }
  });

  test.each(["mrv", "mol"])("Marvin's drawings and chiral compounds come back from %s", async (format) => {
    // The ferrocene's ring carbons get chirality from their 3D coordinates that no writer can repeat.
    const drawn = files.filter((file) => file.startsWith("mrv/") && !file.includes("BoPhoz"));
    const all = [
      ...(await Promise.all(drawn.map(split))).flat().flatMap(({ source }) => source ?? []),
      ...lines("molecules/chembl_20_chiral.smi.gz")
        .filter((_, index) => index % 50 === 0)
        .map((line) => line.split(" ")[0]),
    ];
    const analysed = await chemistry.analyse(all, "bulk");
    const written = await chemistry.convert(
      all.filter((_, index) => analysed[index].ok),
      parseFormat(format),
      "bulk",
    );
    const back = await chemistry.analyse(
      written.map(({ value = "" }) => value),
      "bulk",
    );
    const identity = ({ value }) => [value?.smiles, value?.duplicateKey];
    expect(back.length).toBeGreaterThan(250);
    expect(back.map(identity)).toEqual(analysed.filter(({ ok }) => ok).map(identity));
  });
});

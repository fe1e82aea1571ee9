import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { describeCorpus } from "@retort/testing/corpus";
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { queriesOf, rowsOf } from "./corpus.fixture.js";
import { chooser, compareWithRdkit, entryOf, hitsOf, indexOf, LIMIT } from "./rdkit.fixture.js";
import { STRUCTURES } from "./structures.fixture.js";

const SEED = Number(process.env["RETORT_FUZZ_SEED"] ?? 1);
const MOLECULES = Number(process.env["RETORT_FUZZ_MOLECULES"] ?? 60);

describeCorpus("public molecules and queries", (directory) => {
  const chembl = rowsOf(directory, "molecules/chembl30-35.smi.gz");

  describe("the answer keys", () => {
    const molecules = chembl.slice(0, 20_000);
    let index;
    beforeAll(() => {
      index = indexOf(molecules.map(([smiles]) => smiles));
    });
    afterAll(() => index.close());

    function summary(slots) {
      const ids = Array.from(slots, (slot) => molecules[slot][1]).sort();
      return [String(ids.length), createHash("sha1").update(ids.join("\n")).digest("hex").slice(0, 12)];
    }

    test("substructure", async () => {
      const expected = rowsOf(directory, "expected/substructure.tsv").slice(1);
      const found = [];
      for (const [text, readAs] of expected) found.push([text, readAs, ...summary(await hitsOf(index, text, readAs))]);
      expect(found).toHaveLength(750);
      expect(found).toEqual(expected.map((row) => row.slice(0, 4)));
    });

    test("similarity", async () => {
      const expected = rowsOf(directory, "expected/similarity.tsv").slice(1);
      const found = [];
      for (const [id, smiles] of expected) {
        const results = await Promise.all([0.4, 0.55, 0.7].map((at) => index.similar(entryOf(smiles), at, LIMIT)));
        found.push([id, smiles, ...results.flatMap(({ slots }) => summary(slots))]);
      }
      expect(found).toHaveLength(50);
      expect(found).toEqual(expected);
    });

    test("the index takes under 1 KB a compound", () => {
      expect(index.stats().bytes / index.stats().size).toBeLessThan(1000);
    });
  });

  test.each(readdirSync(join(directory, "queries")))("%s finds what RDKit finds", async (file) => {
    const { pick } = chooser(SEED);
    const queries = queriesOf(directory, file);
    // Random drugs rarely match, so some molecules come from the query set itself.
    const likely = file.endsWith(".smi")
      ? queries.map(({ text }) => text)
      : file.startsWith("pains")
        ? rowsOf(directory, "queries/pains-known-matches.tsv").map((row) => row[2])
        : STRUCTURES;
    const structures = Array.from({ length: MOLECULES }, () => [pick(chembl)[0], pick(likely)]).flat();
    const { differences, matched } = await compareWithRdkit([...new Set(structures)], queries);
    expect(differences).toEqual([]);
    expect(matched).toBeGreaterThan(0);
  });
});

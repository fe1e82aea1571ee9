import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { describeCorpus } from "@retort/testing/corpus";
import { dataOf, read } from "./files.fixture.js";

describeCorpus("public files read with no options", (directory) => {
  const readFile = (path) => read(readFileSync(join(directory, path)));

  test.each([
    ["other/CubaneWedges.cxsmi", 1, /^file-/, /^\[H\].* \|.*\|$/, {}],
    ["other/chembl36_very_active-with-header.smi", 10_000, /^CHEMBL3235495$/, /^\[11CH3\]/, {}],
    ["other/delaney-processed.csv", 1128, /^Amigdalin$/, /^OCC3.*O$/, { "Number of Rings": 3 }],
    ["other/fewSmi.2.csv", 10, /^file-/, /^CC1=CC/, { Name: 1, TPSA: 34.14 }],
    ["other/moltrack-compounds.csv", 54, /^EPA-001$/, /^C1=CC/, { Source: "EPA", CAS: "121-91-5" }],
    ["other/nci1000.smiles", 1000, /^file-/, /^CC1=CC/, { name: 1 }],
    ["molecules/tox21.csv.gz", 8014, /^TOX3021$/, /^CCOc1/, { "NR-AhR": 1 }],
    ["molecules/wehi-10k.csv.gz", 10_000, /^WEHI-0039854$/, /^N\(NC/, {}],
    ["sdf/isis-SC100.sdf", 99, /^BTB 03729$/, /V2000/, {}],
    ["sdf/pubchem-pubchem.200.sdf", 200, /^6603170$/, /V2000/, {}],
    ["sdf/schrodinger-cdk8-ligands.sdf", 33, /^file-/, /V2000/, {}],
  ])("%s", async (path, count, id, source, data) => {
    const { rows } = await readFile(path);
    expect(new Set(rows.map((row) => row.fields.external_id)).size).toBe(count);
    expect(rows[0].fields).toEqual({ external_id: expect.stringMatching(id), source: expect.stringMatching(source) });
    expect(dataOf(rows[0])).toMatchObject(data);
  });

  const series = readdirSync(join(directory, "molecules/series")).filter((name) => name.endsWith(".gz"));

  test.each(series)("%s", async (name) => {
    const path = `molecules/series/${name}`;
    const [header, ...lines] = String(gunzipSync(readFileSync(join(directory, path))))
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const [source, id, value] = [/smiles$/, /chembl_id$/, /^exp_mean|^standard_value/].map((pattern) =>
      header.findIndex((title) => pattern.test(title)),
    );
    const { rows } = await readFile(path);
    expect(rows.map((row) => `${row.fields.source} ${row.fields.external_id}`)).toEqual(
      lines.map((cells) => `${cells[source]} ${cells[id]}`),
    );
    expect(rows.map((row) => dataOf(row)[header[value]])).toEqual(
      lines.map((cells) => (cells[value] ? Number(cells[value]) : undefined)),
    );
  });
});

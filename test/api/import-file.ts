import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { expectRefusal, form, pluck } from "../support/client.js";
import { openLab, useLab } from "../support/lab.js";
import { L_ALANINE, L_ALANINE_MOLFILE, L_ALANINE_MRV, methylMolfile, sdRecord } from "../support/molecules.js";
import { png } from "../support/pictures.js";
import type { Context } from "./context.js";
import { importFile, sendFile, writeWorkbook } from "./files.js";

const TABLE = [
  ["Compound ID", "SMILES", "Ki (µM)", "Lot", "Note"],
  ["AB-1", L_ALANINE, 0.5, "00123", "<10"],
  ["AB-2", "CO", 12, "1E5", "séché"],
];
const IMPORTED = [
  { external_id: "AB-1", source: L_ALANINE, "Ki (µM)": 0.5, Lot: "00123", Note: "<10" },
  { external_id: "AB-2", source: "CO", "Ki (µM)": 12, Lot: "1E5", Note: "séché" },
];

const delimited = (delimiter: string) => TABLE.map((row) => `${row.join(delimiter)}\n`).join("");
const CSV = delimited(",");
const SDF = [L_ALANINE_MOLFILE, methylMolfile("O")]
  .map((molfile, at) => {
    const fields = TABLE[0].map((name, column) => [name, TABLE[at + 1][column]]).filter(([name]) => name !== "SMILES");
    return sdRecord(molfile, Object.fromEntries(fields));
  })
  .join("");

const FILES: [string, () => string | Buffer | Promise<Buffer>][] = [
  ["CSV", () => CSV],
  ["TSV", () => delimited("\t")],
  ["SDF", () => SDF],
  ["XLSX", () => writeWorkbook({ Results: TABLE })],
  ["gzipped CSV", () => gzipSync(CSV)],
  ["gzipped SDF", () => gzipSync(SDF)],
  ["CSV with a BOM and CRLF", () => `\uFEFF${CSV.replaceAll("\n", "\r\n")}`],
  ["TSV in UTF-16", () => Buffer.from(`\uFEFF${delimited("\t")}`, "utf16le")],
  ["SDF in windows-1252 with CRLF", () => Buffer.from(SDF.replaceAll("\n", "\r\n"), "latin1")],
  ["SDF with no blank line before $$$$", () => SDF.replaceAll("\n\n$$$$", () => "\n$$$$")],
  ["SDF with a blank line after M  END", () => SDF.replaceAll("M  END\n", "M  END\n\n")],
  ["semicolons and decimal commas", () => delimited(";").replace("0.5", "0,5")],
  ["a title, empty rows and stray spaces", () => `Results\n\n${delimited(" , ").replace("SMILES", "smiles")},,,,\n`],
];

export function declareImportFile(hub: Context) {
  describe("POST /api/import/file", () => {
    const shared = useLab(hub);
    const newLab = () => openLab(hub, shared.chemist);

    test.each(FILES)("%s needs no option but the project", async (_name, contents) => {
      const lab = await newLab();
      const { status } = await importFile(lab, await contents());
      expect(status).toEqual({ total_count: 2, error_count: 0, remaining_count: 0 });
      const defaults = { author_username: lab.chemist.username, status: "Draft", private: false };
      expect(await lab.compounds()).toMatchObject(IMPORTED.map((row) => ({ ...row, ...defaults })));
    });

    test("SMILES lines keep their names and their CXSMILES", async () => {
      const lab = await newLab();
      await importFile(lab, `CCO ethanol\n${L_ALANINE} |&1:1| racemic alanine\n`);
      expect(await lab.compounds({ format: "cxsmiles" })).toMatchObject([
        { source: "CCO", external_id: "ethanol" },
        { source: expect.stringContaining("&1:1"), external_id: "racemic alanine" },
      ]);
    });

    test("each molecule of an MRV is a record, read in the declared encoding", async () => {
      const lab = await newLab();
      const water = `<MDocument><MChemicalStruct><molecule molID="m2">
        <propertyList><property dictRef="Ki" title="Ki"><scalar>5 µM</scalar></property></propertyList>
        <atomArray><atom id="a1" elementType="O" x2="0" y2="0"/></atomArray><bondArray/>
        </molecule></MChemicalStruct></MDocument>`;
      const mrv = `<?xml version="1.0" encoding="windows-1252"?>\n${L_ALANINE_MRV.replace("</cml>", `${water}</cml>`)}`;
      await importFile(lab, Buffer.from(mrv, "latin1"));
      expect(await lab.compounds()).toMatchObject([{ source: L_ALANINE }, { source: "O", Ki: "5 µM" }]);
    });

    test("a file with no IDs adds nothing the second time, and keeps its repeated rows", async () => {
      const lab = await newLab();
      const csv = "SMILES,IC50\nCCO,1.5\nCCN,2.5\nCCO,1.5\n";
      await importFile(lab, csv);
      const before = await lab.compounds();
      expect(pluck(before, "source")).toEqual(["CCO", "CCN", "CCO"]);
      expect((await importFile(lab, gzipSync(csv))).errors).toEqual([]);
      expect(await lab.compounds()).toEqual(before);
      await importFile(lab, "SMILES,IC50\nCCS,1.5\n");
      expect(pluck(await lab.compounds(), "source")).toEqual(["CCO", "CCN", "CCO", "CCS"]);
    });

    test("a file with IDs updates its compounds", async () => {
      const lab = await newLab();
      await importFile(lab, CSV);
      await importFile(lab, CSV.replace("0.5", "0.7"));
      expect(pluck(await lab.compounds(), "Ki (µM)")).toEqual([0.7, 12]);
    });

    const [methanol, methylamine] = [sdRecord(methylMolfile("O")), sdRecord(methylMolfile("N"))];
    test.each([
      ["a truncated SD record", `${methanol}${L_ALANINE_MOLFILE.slice(0, 190)}\n$$$$\n${methylamine}`, 2],
      ["an unreadable SMILES line", "CO methanol\nC1CC broken\nCN methylamine\n", 2],
      ["a row with no structure", "ID,SMILES\nAB-1,CO\nAB-2,\nAB-3,CN\n", 3],
      ["a row with too many values", "ID,SMILES\nAB-1,CO\nAB-2,CC,1,2\nAB-3,CN\n", 3],
      ["a quote that is not closed", 'ID,SMILES,Note\nAB-1,CO,a\nAB-2,CC,"b\nAB-3,CN,c\n', 3],
    ])("%s is one error with its number", async (_fault, contents, record) => {
      const lab = await newLab();
      const { status, errors } = await importFile(lab, contents);
      expect(status).toMatchObject({ total_count: 3, error_count: 1 });
      expect(errors).toMatchObject([{ record, error_cause: expect.stringContaining(String(record)) }]);
      expect(pluck(await lab.compounds(), "source")).toEqual(["CO", "CN"]);
    });

    test("a file that cannot be imported at all is a 400 that says why", async () => {
      expectRefusal(await sendFile(shared, ""), 400, /empty/);
      expectRefusal(await sendFile(shared, await png(8, 8)), 400, /SD/);
      expectRefusal(await sendFile(shared, gzipSync(SDF).subarray(0, 60)), 400, /gzip/);
      expectRefusal(await sendFile(shared, "Vendor,Price\nAcme,12\n"), 400, /structure/);
      expectRefusal(await shared.chemist.try.post("/api/import/file", form({ project_key: "A" })), 400, "file");
      expectRefusal(await shared.chemist.try.post("/api/import/file", { file: CSV }), 415, "multipart");
      expect(await shared.compounds()).toEqual([]);
    });
  });
}

import { describe, expect, test } from "@jest/globals";
import { contents, idsOf, molblock, read, sdRecord } from "./files.fixture.js";

const derived = expect.stringMatching(/^file-[0-9a-f]{20}$/);
const twoRows = (header, first, second) => `${header},smiles\n${first},CCO\n${second},CCN\n`;

describe("the guessed ID", () => {
  test.each([
    ["Compound ID", "A-1", "A-2"],
    ["id", "00123", "00124"],
    ["ID", "1E5", "77120"],
    ["mol_id", "481516", "2342"],
    ["PUBCHEM_COMPOUND_CID", "702", "703"],
    ["Name", "ethanol", "ethylamine"],
    ["virtual_id", "V-1", "V-2"],
  ])("is %s with %s and %s", async (header, ...ids) => {
    expect(await idsOf(twoRows(header, ...ids))).toEqual(ids);
  });

  test.each([
    ["", "A-1", "A-2"],
    ["ID", "1", "2"],
    ["ID", "17", "4a"],
    ["ID", "5001", "5002"],
    ["ID", "001", "002"],
    ["ID", "1.0", "2.0"],
    ["ID", "Row0", "Row1"],
    ["ID", "a-1", "A-1"],
    ["Name", "Compound 1", "Compound 2"],
    ["assay_id", "X-1", "X-2"],
    ["Lipid", "X-1", "X-2"],
  ])("is not %j with %s and %s", async (header, ...ids) => {
    expect(await idsOf(twoRows(header, ...ids))).toEqual([derived, derived]);
  });

  test("is the best column that qualifies", async () => {
    expect(await idsOf("ID,Name,chembl_id,smiles\n1,ethanol,CHEMBL545,CCO\n")).toEqual(["CHEMBL545"]);
  });

  test("is the same with a no-break space", async () => {
    expect(await idsOf("id,smiles\nBTB\u00a012,CCO\n")).toEqual(["BTB 12"]);
  });

  test("may be missing in a row", async () => {
    expect(await idsOf("id,smiles\nA-1,CCO\nn/a,CCN\n,CCC\nA-4,CCS\n")).toEqual(["A-1", derived, derived, "A-4"]);
  });

  test("may repeat for one structure, with a note", async () => {
    const { rows, notes } = await read("id,smiles,Ki\nA-1,CCO,1\nA-1,CCO,2\n");
    expect(rows.map((row) => row.fields.external_id)).toEqual(["A-1", "A-1"]);
    expect(notes.at(-1)).toMatch(/later values win: line 3/);
  });
});

test("a declared ID that returns with another structure fails that row", async () => {
  expect((await contents(twoRows("external_id", "A-1", "a-1")))[1]).toMatch(/^3: .*another structure in line 2/);
});

describe("a derived ID", () => {
  test("never changes, or files sent again after an upgrade would add their compounds twice", async () => {
    // The start of: printf '["CCO",null,null,["5"]]' | sha256sum
    expect(await idsOf("smiles,Ki\nCCO,5\n")).toEqual(["file-6e13c29eddd78a31abe4"]);
  });

  test("differs between rows, even identical ones", async () => {
    expect(new Set(await idsOf("smiles,peak\nCCO,1\nCCO,2\nCCO,2\nCCN,1\nc1ccccc1,1\nC1CCCCC1,1\n")).size).toBe(6);
  });

  test("survives sorting and saving again", async () => {
    const first = await idsOf(",smiles,Ki,made\n0,CCO,0.30000000000000004,2024-03-15\n1,CCN,2.0,2024-03-16\n");
    const second = await idsOf(";MADE;KI;SMILES\r\n0;16.03.2024;2;CCN \r\n1;15.03.2024;0,3;CCO\r\n");
    expect(second.toReversed()).toEqual(first);
  });

  test("ignores a molfile's time stamp and line ends", async () => {
    const resaved = molblock("N", "", "  Other   12312523592D").replaceAll("\n", "\r\n");
    expect(await idsOf(resaved)).toEqual(await idsOf(molblock("N")));
    expect(await idsOf(molblock("O"))).not.toEqual(await idsOf(molblock("N")));
  });
});

describe("an SD title", () => {
  test("is the ID unless a field is", async () => {
    expect(await idsOf(sdRecord("N", "ammonia") + sdRecord("O", "water"))).toEqual(["ammonia", "water"]);
    expect(await idsOf(sdRecord("N", "ammonia", { ID: "A-1" }))).toEqual(["A-1"]);
  });

  test.each(["1", "Untitled", "Structure 3", "drawing.cdx", "C6H6", "-12.5"])("%s is only data", async (title) => {
    const [row] = (await read(sdRecord("N", title))).rows;
    expect(row.fields.external_id).toEqual(derived);
    expect(row.data.map(({ name, value }) => [name, String(value)])).toEqual([["title", title]]);
  });
});

import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { contents, molblock, read } from "../files.fixture.js";
import { FileTooLarge } from "../text/errors.js";

const CLEAN = "ID,SMILES,IC50,Chemist\n00123,CCO,1.5,Müller\n1E5,c1ccccc1,<10,José\n";
const EXPECTED = [
  ["CCO", { ID: "00123", IC50: 1.5, Chemist: "Müller" }],
  ["c1ccccc1", { ID: "1E5", IC50: "<10", Chemist: "José" }],
];
const SEMICOLONS = CLEAN.replaceAll(",", ";");

test.each([
  ["clean", CLEAN],
  ["gzipped", gzipSync(CLEAN)],
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16 and tabs", iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16le", { addBOM: true })],
  ["windows-1252", iconv.encode(CLEAN, "windows-1252")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["no last line break", CLEAN.trimEnd()],
  ["semicolons and decimal commas", SEMICOLONS.replace("1.5", "1,5")],
  ["a quoted decimal comma", CLEAN.replace("1.5", '"1,5"')],
  ["pipes", CLEAN.replaceAll(",", "|")],
  ["spaces", CLEAN.replaceAll(",", "  ")],
  ["a sep= line", `sep=;\n${SEMICOLONS}`],
  ["a title", `SMILES, names and potencies\n\n${SEMICOLONS}`],
  ["a padded title and a preamble", `Kinase hits,,,\nProject,KIN,,\n,,,\n${CLEAN}`],
  ["comments", `# made by a script, on Monday\n${CLEAN}# the end\n`],
  ["empty rows", CLEAN.replaceAll("\n", "\n,,,\n\n")],
  ["stray spaces", CLEAN.replaceAll(",", " ,\u00a0")],
  ["quotes everywhere", CLEAN.replace(/[^,\n]+/g, ' "$&"')],
  ["empty columns", CLEAN.replace(/^.+$/gm, ",$&,")],
  ["a repeated header", CLEAN.replace("1E5", "ID,SMILES,IC50,Chemist\n1E5")],
])("a table reads the same with %s", async (_, file) => {
  expect(await contents(file)).toEqual(EXPECTED);
});

test("rows carry the line that an editor shows", async () => {
  const reading = await read('sep=,\nHits\nsmiles,note\n\nCCO,"two\nlines"\nCCN,x\n');
  expect(reading).toMatchObject({ format: "csv", unit: "line", rows: [{ record: 5 }, { record: 7 }] });
  expect(reading.notes).toContain("Skipped as a title, comment or repeated header: line 2.");
});

test("repeated and empty headers get names of their own", async () => {
  expect(await contents("smiles,Ki,Ki,\nCCO,1,2,3\n")).toEqual([["CCO", { Ki: 1, "Ki (2)": 2, "column 4": 3 }]]);
});

test("R's row names do not shift the columns", async () => {
  expect(await contents('"smiles"\t"Ki"\n"1"\t"CCO"\t5\n')).toEqual([["CCO", { "column 1": 1, Ki: 5 }]]);
});

test("a quoted cell may hold a molfile or an SD record's end", async () => {
  expect(await contents(`structure,Ki\n"${molblock("N")}",5\n`)).toEqual([[molblock("N"), { Ki: 5 }]]);
  expect(await contents('smiles,cost\nCCO,"a\n$$$$\nb"\n')).toEqual([["CCO", { cost: "a\n$$$$\nb" }]]);
});

describe("a broken row is one error", () => {
  const unclosed = (line) => expect.stringMatching(new RegExp(`^${line}: A quotation mark`));

  test("too many values", async () => {
    expect(await contents("smiles,a,b\nCCO,1,5,2\nCCN,1\n")).toEqual([
      expect.stringMatching(/^2: The line has 4 values, but the header has 3/),
      ["CCN", { a: 1 }],
    ]);
  });

  test("a CXSMILES split at its own comma", async () => {
    expect((await contents("CCO,A-1\nC[C@H](N)O |&1:1,r|,A-2\n"))[1]).toMatch(/^2: The CXSMILES .* has no closing/);
  });

  test("no structure", async () => {
    const { rows } = await read("id,smiles\nA-1,\n#12,C1CC\nA-3,CCN\n");
    expect(rows).toMatchObject([
      { record: 2, error: 'There is no structure in the column "smiles".', external_id: "A-1" },
      { fields: { source: "C1CC" } },
      { fields: { source: "CCN" } },
    ]);
  });

  test.each([
    ["never closed", 'CCO,"wet\nCCN,a\nCCC,b\n', "b"],
    ["closed by a later value's quote", 'CCO,"wet\nCCN,a\nCCC,"b"\n', "b"],
    ["closed by another stray quote", 'CCO,"wet\nCCN,a\nCCC,5"\n', '5"'],
  ])("a quote that is %s", async (_, body, last) => {
    expect(await contents(`smiles,note\n${body}`)).toEqual([
      unclosed(2),
      ["CCN", { note: "a" }],
      ["CCC", { note: last }],
    ]);
  });

  test.each([
    "C1CC(,A-1\nCCO,A-2\n",
    "oops\tA-1\nCCO\tA-2\n",
    "not_a_smiles A-1\nCCO A-2\n",
    "C1CC\nCCO\n",
    "oops,first\nCCO,second\n",
  ])("a broken first record is not taken for a header: %j", async (file) => {
    expect((await read(file)).rows.map((row) => row.record)).toEqual([1, 2]);
  });
});

describe("SMILES files", () => {
  const racemate = "C[C@H](N)C(=O)O |&1:1,r|";

  test.each([
    [`${racemate}`, [[racemate, {}]]],
    [`${racemate} rac-alanine\n`, [[racemate, { name: "rac-alanine" }]]],
    [`${racemate}\tA-1\t5\n`, [[racemate, { name: "A-1", "column 3": 5 }]]],
    [
      "CCO ethanol, dry; 99 %\nC\n",
      [
        ["CCO", { name: "ethanol, dry; 99 %" }],
        ["C", {}],
      ],
    ],
    [
      "CCO A-1\nCCN\tA-2\n",
      [
        ["CCO", { name: "A-1" }],
        ["CCN", { name: "A-2" }],
      ],
    ],
    ["#SMILES Name\nCCO ethyl alcohol\n#CCN off\n", [["CCO", { Name: "ethyl alcohol" }]]],
    ["chembl_id canonical_smiles\nCHEMBL545 CCO\n", [["CCO", { chembl_id: "CHEMBL545" }]]],
    ["SMILES\nCCO\n", [["CCO", {}]]],
    ["InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3\n", [["InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", {}]]],
    ["InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3 A-1\n", [["InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", { name: "A-1" }]]],
  ])("%j", async (file, expected) => {
    expect(await contents(file)).toEqual(expected);
  });
});

test("the delimiter can be given", async () => {
  expect(await contents("smiles!Ki\nCCO!5\n", { delimiter: "!" })).toEqual([["CCO", { Ki: 5 }]]);
  await expect(read(CLEAN, { delimiter: "ab" })).rejects.toThrow(/Give one character/);
});

test("a table wider than a worksheet is refused", async () => {
  await expect(read(`smiles${",x".repeat(16_384)}\nCCO,1\n`)).rejects.toThrow("limit of 16384 columns");
});

test("the row limit counts compounds", async () => {
  expect((await read(CLEAN, { maxRows: 2 })).rows).toHaveLength(2);
  await expect(read(CLEAN, { maxRows: 1 })).rejects.toThrow(FileTooLarge);
});

test.each([
  [" \n", /empty/],
  ['[{"source": "CCO"}]', /no format that can be imported|No column holds/],
  ["<html><table></table></html>", /no format that can be imported/],
  ["$RXN\n", /reactions/],
  ["a,b\n1,2\n", /No column holds structures.*"a", "b"/],
])("%j is refused with its cause", async (file, message) => {
  await expect(read(file)).rejects.toThrow(message);
});

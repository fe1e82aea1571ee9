import { describe, expect, test } from "@jest/globals";
import ExcelJS from "exceljs";
import { FIXED_PARTS, SHEET_PATH } from "../export/xlsx-parts.js";
import { contents, read, zipOf } from "../files.fixture.js";
import { FileTooLarge } from "../text/errors.js";

async function workbook(sheets, adjust = () => undefined) {
  const book = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  adjust(book);
  return Buffer.from(await book.xlsx.writeBuffer());
}

const withSheet = (xml) => zipOf([...FIXED_PARTS, [SHEET_PATH, xml]]);

test.each([
  ["a number", 1.5, undefined, 1.5],
  ["a number stored as text", " 1.5 ", undefined, 1.5],
  ["a number with a unit in its format", 2, '0.0 "days";[Red]-0.0', 2],
  ["a boolean", false, undefined, false],
  ["rich text", { richText: [{ text: "IC" }, { text: "50", font: { bold: true } }] }, undefined, "IC50"],
  ["a date", new Date("2024-02-29Z"), undefined, "2024-02-29"],
  ["a date and time", new Date("2024-02-29T13:45:10Z"), "dd.mm.yyyy hh:mm", "2024-02-29T13:45:10"],
  ["a duration", 1.5, "[h]:mm", "36:00:00"],
  ["a formula", { formula: "1+1", result: 2 }, undefined, 2],
  ["a text formula", { formula: "A1", result: "a & b" }, undefined, "a & b"],
  ["a padded number", 123, "00000", "00123"],
  ["a prefixed number", 7, '"CPD-"000', "CPD-007"],
])("reads %s", async (_, value, format, expected) => {
  const file = await workbook(
    {
      Hits: [
        ["smiles", "x"],
        ["CCO", value],
      ],
    },
    (book) => {
      if (format) book.worksheets[0].getCell("B2").numFmt = format;
    },
  );
  expect(await contents(file)).toEqual([["CCO", { x: expected }]]);
});

test("dates of the 1904 system", async () => {
  const file = await workbook(
    {
      Hits: [
        ["smiles", "x"],
        ["CCO", new Date("2024-02-29Z")],
      ],
    },
    (book) => {
      book.properties.date1904 = true;
    },
  );
  expect(await contents(file)).toEqual([["CCO", { x: "2024-02-29" }]]);
});

test("rows keep their numbers below a title, and cells without a value are noted", async () => {
  const rows = [
    ["Kinase hits"],
    [],
    [null, "ID", "SMILES", "Ki"],
    [null, 48151, "CCO", { error: "#DIV/0!" }],
    [],
    [null, "A-2", "CCN", { formula: "1+1" }],
  ];
  const reading = await read(await workbook({ Hits: rows }));
  expect(reading.rows).toEqual([
    { record: 4, fields: { source: "CCO", external_id: "48151" }, data: [{ name: "ID", value: "48151" }] },
    { record: 6, fields: { source: "CCN", external_id: "A-2" }, data: [{ name: "ID", value: "A-2" }] },
  ]);
  expect(reading.notes).toContain("Error cells and formulas without a stored result count as empty: rows 4, 6.");
});

test("inline strings, namespace prefixes, phonetic guides and cells without addresses", async () => {
  const cell = (xml) => `<x:c t="inlineStr"><x:is>${xml}</x:is></x:c>`;
  const header = cell("<x:t>smiles</x:t>") + cell("<x:t>who</x:t>");
  const row =
    cell("<x:t>CCO</x:t>") + cell("<x:r><x:t>東京_x000D_\nlab</x:t></x:r><x:rPh><x:t>トウキョウ</x:t></x:rPh>");
  const file = await withSheet(`<x:worksheet xmlns:x="m"><x:row>${header}</x:row><x:row>${row}</x:row></x:worksheet>`);
  expect(await contents(file)).toEqual([["CCO", { who: "東京\nlab" }]]);
});

describe("several sheets", () => {
  const sheets = { Notes: [["Made on Monday"]], Hits: [["smiles"], ["CCO"]], Misses: [["smiles"], ["CCN"]] };

  test("the one visible sheet with structures is read", async () => {
    const file = await workbook(sheets, (book) => (book.getWorksheet("Misses").state = "hidden"));
    expect(await contents(file)).toEqual([["CCO", {}]]);
  });

  test("two with structures need the option", async () => {
    const file = await workbook(sheets);
    await expect(read(file)).rejects.toThrow('Several sheets hold structures: "Hits", "Misses"');
    expect(await contents(file, { sheet: "misses" })).toEqual([["CCN", {}]]);
    await expect(read(file, { sheet: "Other" })).rejects.toThrow('The sheets are "Notes", "Hits", "Misses"');
  });
});

describe("refuses", () => {
  test("a sheet that inflates past the limit, whether or not it says so", async () => {
    const bomb = await withSheet(`<worksheet>${" ".repeat(2 ** 22)}</worksheet>`);
    await expect(read(bomb, { maxBytes: 2 ** 16 })).rejects.toThrow(FileTooLarge);
    bomb.writeUInt32LE(100, bomb.lastIndexOf("PK\x01\x02") + 24);
    await expect(read(bomb, { maxBytes: 2 ** 16 })).rejects.toThrow(/damaged/);
  });

  test("one shared string that fills the table past the limit", async () => {
    const file = await workbook({ Hits: Array(100).fill(["CCO", "x".repeat(10_000)]) });
    await expect(read(file, { maxBytes: 2 ** 16 })).rejects.toThrow(FileTooLarge);
  });

  test("too many rows", async () => {
    await expect(read(await workbook({ Hits: Array(300).fill(["CCO"]) }), { maxRows: 9 })).rejects.toThrow("9 rows");
  });

  test("other archives and old workbooks", async () => {
    await expect(read(await zipOf([["hits.csv", "CCO"]]))).rejects.toThrow(/not an XLSX workbook/);
    await expect(read(Buffer.from("d0cf11e0a1b11ae1", "hex"))).rejects.toThrow(/old \.xls workbook/);
  });
});

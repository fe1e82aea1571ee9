import { expect, test } from "@jest/globals";
import { contents, dataOf, molblock, read, sdRecord } from "./files.fixture.js";
import { FileTooLarge } from "./text/errors.js";

test("SD fields are typed like a table's columns", async () => {
  const file =
    sdRecord("N", "", { Ki: "1,5", lot: "007", source: "Enamine", empty: "" }) + sdRecord("O", "", { note: "a\nb" });
  expect(await contents(file.replaceAll("\n", "\r\n"))).toEqual([
    [molblock("N"), { Ki: 1.5, lot: "007", source: "Enamine" }],
    [molblock("O"), { note: "a\nb" }],
  ]);
});

test("a field that repeats in a record keeps both values", async () => {
  const file = `${molblock("N")}> <Ki>\n1\n\n> <Ki>\n2\n\n$$$$\n`;
  expect((await contents(file))[0][1]).toEqual({ Ki: 1, "Ki (2)": 2 });
});

test("a broken record is one error with its number", async () => {
  const reading = await read(`${sdRecord("N", "A-1")}nonsense\n$$$$\n${sdRecord("O", "A-3")}`);
  expect(reading).toMatchObject({
    format: "sdf",
    unit: "record",
    rows: [
      { fields: { external_id: "A-1" } },
      { record: 2, error: expect.any(String) },
      { record: 3, fields: { external_id: "A-3" } },
    ],
  });
});

test("MRV properties are data", async () => {
  const { format, rows } = await read(`<cml><MDocument><MChemicalStruct><molecule molID="m1">
    <propertyList><property title="ID"><scalar>A-1</scalar></property><property title="Ki"><scalar>1.5</scalar></property></propertyList>
    <atomArray atomID="a1" elementType="N"/><bondArray/></molecule></MChemicalStruct></MDocument></cml>`);
  expect([format, rows[0].fields.external_id, dataOf(rows[0])]).toEqual(["mrv", "A-1", { ID: "A-1", Ki: 1.5 }]);
});

test("the row limit holds", async () => {
  await expect(read(sdRecord("N").repeat(3), { maxRows: 2 })).rejects.toThrow(FileTooLarge);
});

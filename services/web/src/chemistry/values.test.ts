import { expect, test } from "@jest/globals";
import { dataName, formatValue, readValue, valueOf } from "./values.js";

test.each([
  [" 12.5 ", 12.5],
  ["-.5", -0.5],
  ["1e-9", 1e-9],
  ["0", 0],
  ["", null],
  ["<10", "<10"],
  ["1,5", "1,5"],
  ["007", "007"],
  ["0x10", "0x10"],
  ["1e999", "1e999"],
  ["12345678901234567890", "12345678901234567890"],
])("the typed value %j is stored as %j", (typed, stored) => {
  expect(readValue(typed)).toBe(stored);
});

test("a measured value loses only the noise of floating point", () => {
  expect([0.1 + 0.2, 1234567, 4.2e-9, "<10", null].map((value) => formatValue("IC50", value))).toEqual([
    "0.3",
    "1234567",
    "4.2e-9",
    "<10",
    "",
  ]);
});

test("a data column is written under its own name, not its key in the row", () => {
  const row = { Mass: 180.2, "data.Mass": 181, "data.sheet": "B" };
  expect([dataName(row, "data.Mass"), dataName(row, "data.sheet")]).toEqual(["Mass", "data.sheet"]);
});

test("a column named like a member of every object is empty where it is absent", () => {
  expect(valueOf({}, "constructor")).toBeNull();
});

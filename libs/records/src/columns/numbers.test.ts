import { expect, test } from "@jest/globals";
import { contents, read } from "../files.fixture.js";

async function column(cells, options = {}) {
  const file = `smiles\tx\n${cells.map((cell) => `CCO\t${cell}\n`).join("")}`;
  return (await contents(file, options)).map(([, data]) => data.x);
}

test.each([
  [["１２．５"], [12.5]],
  [
    ["5", "-0.25", "+3", "−2", ".5", "1.5e-9", "1E5", "1.234"],
    [5, -0.25, 3, -2, 0.5, 1.5e-9, 100_000, 1.234],
  ],
  [
    ["0,125", "1,234", "1,5E-3", "1.234,5", "1\u00a0234,5"],
    [0.125, 1.234, 0.0015, 1234.5, 1234.5],
  ],
  [
    ["1,234", "2,670.5", "1,234,567", "1'234.5"],
    [1234, 2670.5, 1_234_567, 1234.5],
  ],
  [
    ["00123", "12345"],
    ["00123", "12345"],
  ],
  [
    ["1E5", "12"],
    ["1E5", 12],
  ],
  [
    ["2,4", "1,3,5"],
    ["2,4", "1,3,5"],
  ],
])("%j is read as %j", async (cells, expected) => {
  expect(await column(cells)).toEqual(expected);
});

test.each([
  "<10",
  "9007199254740993",
  "1e999",
  "1e-999",
  "0x1F",
  "NaN",
  "Infinity",
  "50-00-0",
  "12 345",
  "45%",
  "True",
])("%s stays text", async (cell) => {
  expect(await column([cell, "0.5"])).toEqual([cell, 0.5]);
});

test("an ambiguous value names its line and the option that settles it", async () => {
  await expect(column(["7", "1,234"])).rejects.toThrow(
    'The value "1,234" in line 3, column "x", could be 1234 or 1.234. Give the option decimal="." for the first',
  );
  expect(await column(["1,234"], { decimal: "." })).toEqual([1234]);
  expect(await column(["1,234"], { decimal: "," })).toEqual([1.234]);
});

test("a point before three digits is ambiguous where decimal commas are likely", async () => {
  await expect(read("smiles;x\nCCO;1.234\n")).rejects.toThrow(/"1.234" in line 2/);
  await expect(read("smiles\tx\ty\nCCO\t1.234\t0,5\n")).rejects.toThrow(/"1.234" in line 2/);
  expect(await contents("smiles;x;y\nCCO;1.234;0.5\n")).toEqual([["CCO", { x: 1.234, y: 0.5 }]]);
});

test("another column can show a decimal comma, but not a thousands comma", async () => {
  expect(await contents("smiles;x;y\nCCO;1,234;0,5\n")).toEqual([["CCO", { x: 1.234, y: 0.5 }]]);
  await expect(read("smiles;x;y\nCCO;1,234;0.5\n")).rejects.toThrow(/could be 1234 or 1.234/);
});

test("positions stay text in a file with decimal points", async () => {
  expect(await contents('smiles,at,logP\nCCO,"2,4",0.5\n')).toEqual([["CCO", { at: "2,4", logP: 0.5 }]]);
});

test("a column that is left out cannot be ambiguous", async () => {
  expect(await contents("smiles;x\nCCO;1,234\n", { mapping: { x: null } })).toEqual([["CCO", {}]]);
});

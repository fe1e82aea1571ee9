import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, test } from "@jest/globals";
import ExcelJS from "exceljs";
import fc from "fast-check";
import { batchesOf, EXPORT_COLUMNS, exportRow, molblock, read } from "../files.fixture.js";
import { isBuiltIn } from "./columns.js";
import { writeCsv, writeSdf, writeXlsx } from "./index.js";

const AWKWARD = [
  ...[
    "=1+1",
    "+",
    "-",
    "@",
    "'",
    '"',
    ",",
    ";",
    "|",
    "#",
    " ",
    "\u00a0",
    "\u200b",
    "\ufeff",
    "\t",
    "\n",
    "\n\n",
    "\r",
    "\r\n",
  ],
  ...[
    "\0",
    "\x1a",
    "\x85",
    "\u2028",
    "\ud800",
    "\uffff",
    "😀",
    "é",
    "&",
    "<",
    ">",
    "> <a>",
    "$$$$",
    "M  END",
    "  1  0 V2000",
  ],
  ...[
    "_x000A_",
    "_x0041",
    "_",
    "\\",
    "0",
    "007",
    "1.5",
    "1,234",
    "1E5",
    "true",
    "FALSE",
    "CCO",
    "sep=",
    "id",
    "DT1",
    "SUM(",
  ],
];
const anyText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 }),
  fc.string({ unit: "binary", maxLength: 5 }),
);
const anyLabel = anyText.filter((label) => label !== "");
const anyValue = fc.oneof(
  anyText,
  anyText,
  fc.boolean(),
  fc.integer(),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
);

describe.each([
  ["SDF", writeSdf, molblock("N", "VXN-0000001")],
  ["CSV", writeCsv, "C[C@H](N)O |(0,0,;-1.5,0,;-2,1,;-2,-1,),&1:1|"],
  ["XLSX", writeXlsx, "C[C@H](N)O |&1:1,r|"],
])("%s", (format, write, source) => {
  const roundTrip = async (columns, rows) =>
    read(await buffer(write([...EXPORT_COLUMNS, ...columns], batchesOf([], rows))));

  test("gives back identity, roles and prefixed names, and leaves out the bookkeeping", async () => {
    const roles = { source_system: "ELN", hypothesis_title: "=Hinge", designset_title: "2024" };
    const data = {
      "data.status": "sold",
      "field.source": "vendor",
      "data.other": 1,
      "data.data.id": 2,
      virtual_id: "x",
      mass: 3,
    };
    const { rows, notes } = await roundTrip(Object.keys(data), [
      exportRow(source, { ...roles, ...data, external_id: "1", private: true, status: "Draft", tags: ["a", "2,4-x"] }),
      exportRow(source, { private: false, external_id: null, tags: [], author_username: "ada" }),
    ]);
    expect(rows.map((row) => row.fields)).toEqual([
      { source, ...roles, external_id: "1", visibility: 0, status_label: "Draft", add_tags: ["a", "2,4-x"] },
      { source, external_id: "ab".repeat(20), visibility: 1 },
    ]);
    expect(rows.map((row) => row.data.map(({ name }) => name))).toEqual([
      ["status", "source", "data.other", "data.id", "virtual_id", "mass"],
      [],
    ]);
    expect(notes.join()).toMatch(/Retort export.*"Mass"/);
  });

  test("gives back any names, values and tags exactly", async () => {
    const names = fc.uniqueArray(
      anyLabel.filter((name) => !isBuiltIn(name)),
      { minLength: 1, maxLength: 4 },
    );
    const compound = fc.record({
      id: anyLabel,
      tags: fc.uniqueArray(anyLabel, { minLength: 1, maxLength: 3 }),
      values: fc.array(anyValue, { minLength: 4, maxLength: 4 }),
    });
    const property = fc.asyncProperty(
      names,
      fc.array(compound, { minLength: 1, maxLength: 4 }),
      async (columns, compounds) => {
        const expected = compounds.map(({ id, tags, values }) => ({
          fields: { source, external_id: id, add_tags: tags },
          data: columns.map((name, index) => ({ name, value: values[index] })),
        }));
        const { rows } = await roundTrip(
          columns,
          expected.map(({ fields, data }) => {
            const cells = [["external_id", fields.external_id], ["tags", fields.add_tags], ...data.map(Object.values)];
            return exportRow(source, new Map(cells));
          }),
        );
        expect(rows.map(({ fields, data }) => ({ fields, data }))).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 4, numRuns: format === "XLSX" ? 80 : 300 });
  });

  test("fails the stream when the rows fail", async () => {
    async function* failing() {
      yield [exportRow(source)];
      throw new Error("cursor lost");
    }
    await expect(buffer(write(EXPORT_COLUMNS, failing()))).rejects.toThrow("cursor lost");
  });

  test("takes rows only as they are read, and lets go of them when the reader leaves", async () => {
    let taken = 0;
    const released = new EventTarget();
    async function* many() {
      try {
        while (++taken < 2000) yield [exportRow(source, { noise: randomBytes(8000).toString("hex") })];
      } finally {
        released.dispatchEvent(new Event("done"));
      }
    }
    const done = once(released, "done");
    const stream = write(["noise"], many());
    let size = 0;
    for await (const chunk of stream) {
      if ((size += chunk.length) > 500_000) break;
      await new Promise(setImmediate);
    }
    await done;
    expect(taken).toBeLessThan(150);
  });
});

test("CSV has no cell that a spreadsheet would calculate, even split at semicolons", async () => {
  const cells = { "=a": "=1+1", b: "-x", c: -1, d: "x;=1+1;-SUM(A1)", e: "12", f: "00123" };
  expect(await text(writeCsv(Object.keys(cells), batchesOf([exportRow(null, cells)])))).toBe(
    `source,'=a,b,c,d,e,f\r\n,'=1+1,'-x,-1,"x;_x003D_1+1;_x002D_SUM(A1)",'12,00123\r\n`,
  );
});

test("SDF has the ID as title, an empty molblock for no structure, and no line that ends a record early", async () => {
  const rows = [exportRow(null, { "a<b": "x\n\n$$$$\ny" }), exportRow(molblock("N", "old", "$$$$"))];
  const records = (await text(writeSdf(["a<b"], batchesOf(rows)))).split(/^\$\$\$\$.*\n/m);
  expect(records).toEqual([
    "VXN-0000001\n  Retort\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END\n> <a_x003C_b>\nx_x000A__x000A__x0024_$$$\ny\n\n",
    molblock("N", "VXN-0000001", "_x0024_$$$"),
    "",
  ]);
});

test("another reader finds typed cells and no formula in the XLSX", async () => {
  const cells = { a: "=1+1", b: 1.5, c: true, d: null, e: " 007 ", f: ["x", "y"] };
  const book = await new ExcelJS.Workbook().xlsx.load(
    await buffer(writeXlsx(Object.keys(cells), batchesOf([exportRow("CCO", cells)]))),
  );
  expect(book.worksheets[0].getRow(2).values.slice(1)).toEqual(["CCO", "=1+1", 1.5, true, undefined, " 007 ", "x, y"]);
});

test("XLSX refuses a text that Excel would cut", async () => {
  const rows = batchesOf([exportRow("CCO", { note: "x".repeat(32_768) })]);
  await expect(buffer(writeXlsx(["note"], rows))).rejects.toThrow('Row 2 has more than 32767 characters in "note"');
});

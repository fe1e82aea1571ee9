import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { writeXlsx } from "./export/index.js";
import { FIXED_PARTS, SHEET_PATH } from "./export/xlsx-parts.js";
import { batchesOf, contents, exportRow, read, sdRecord, zipOf } from "./files.fixture.js";
import { FileError } from "./text/errors.js";

const CSV = 'Hits\nid,smiles,Ki,note\nA-1,CCO,1.5,"a, b"\nA-2,c1ccccc1,<10,"two\nlines"\nA-3,CCN,7,é\n';
const SHEET = `<worksheet><row r="1"><c r="A1" t="str"><v>smiles</v></c><c r="B1" t="b"><v>1</v></c></row>
  <row r="2"><c r="A2" t="inlineStr"><is><t>CCO</t></is></c><c r="B2" s="1"><f>1</f><v>45000.5</v></c></row></worksheet>`;

const insertion = fc.oneof(
  fc
    .constantFrom('"', ",", ";", "\t", "\n", "\r", " ", "#", "|", "<", ">", "$$$$\n", "M  END\n", "9999999", "")
    .map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 3 }),
);
const edits = fc.array(fc.record({ at: fc.nat(), cut: fc.constantFrom(0, 0, 1, 5, 10_000), insertion }), {
  minLength: 1,
  maxLength: 4,
});

function damage(file, changes) {
  return changes.reduce((bytes, { at, cut, insertion }) => {
    const start = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, start), insertion, bytes.subarray(start + cut)]);
  }, Buffer.from(file));
}

async function expectAnswerOrFileError(file) {
  const outcome = await read(file).catch((error) => {
    if (!(error instanceof FileError)) throw error;
    return { rows: [] };
  });
  expect(outcome.rows.filter((row) => !(row.error ?? (row.fields.source && row.fields.external_id)))).toEqual([]);
}

const xlsx = await buffer(writeXlsx(["id"], batchesOf([exportRow("CCO")])));

test.each([
  ["CSV", 600, (changes) => damage(CSV, changes)],
  ["SMILES", 500, (changes) => damage("smiles name\nCCO ethyl alcohol\nC[C@H](N)O |&1:1| A-2\n", changes)],
  ["SDF", 500, (changes) => damage(sdRecord("N", "A-1", { Ki: "1.5" }) + sdRecord("O"), changes)],
  ["gzip", 100, (changes) => damage(gzipSync(CSV), changes)],
  ["XLSX archives", 300, (changes) => damage(xlsx, changes)],
  ["XLSX sheets", 150, (changes) => zipOf([...FIXED_PARTS, [SHEET_PATH, damage(SHEET, changes)]])],
])("damaged %s: an answer or a FileError", async (_, numRuns, make) => {
  const property = fc.asyncProperty(edits, async (changes) => expectAnswerOrFileError(await make(changes)));
  await fc.assert(property, { seed: 6, numRuns });
});

test("stray quotes and delimiters in some rows leave the others as they are", async () => {
  const junk = fc.option(fc.string({ unit: fc.constantFrom('"', ",", "x", " "), maxLength: 4 }), { freq: 2 });
  const property = fc.asyncProperty(fc.array(junk, { minLength: 2, maxLength: 6 }), async (notes) => {
    const rows = await contents(`smiles,note\n${notes.map((note) => `CCO,${note ?? "fine"}\n`).join("")}`);
    expect(rows).toHaveLength(notes.length);
    notes.forEach((note, index) => note === null && expect(rows[index]).toEqual(["CCO", { note: "fine" }]));
  });
  await fc.assert(property, { seed: 7, numRuns: 1000 });
});

test.each(['"', '""\n', '",\n', " ", ",", "C", "C |", "[", "1", "(", "\r", "a;"])(
  "a long run of %j ends",
  async (unit) => {
    const run = unit.repeat(10_000);
    await expectAnswerOrFileError(`smiles,add_tags,note\nCCO,a${run}b,x${run}y\n`);
    await expectAnswerOrFileError(`CCO ${run}x\n`);
  },
);

import { quote } from "../outcome.js";
import type { Entry, Property } from "./record.js";

const RECORD_END = /^\$\$\$\$[ \t\x1a]*(?:\n|$(?![^]))/gm; // eslint-disable-line no-control-regex -- DOS ended files with Ctrl-Z
const TABLE_END = /^M {2}END[ \t]*$/m;
const COUNTS = /^(?:[ \d]{5}\d[ \d]{0,33}[Vv][23]000|[ \d]{2}\d[ \d]{2}\d[ \d]{0,33})[ \t]*$/;
const VERSIONED_COUNTS = /^[ \d]{1,39}[Vv][23]000[ \t]*$/m;
const FIRST_LINE_OF_TABLE = /^(?:M {2}|(?: *-?\d*\.\d+){3} )/;
const V3000_COUNTS = "  0  0  0     0  0            999 V3000";
const FIELD_HEADER = /^>(?:[^<]*<(.*)>|.*?\b(DT\d+))/;

/** The records of an SD file or a molfile. The text has plain line feeds. */
export function* sdfEntries(text: string): Generator<Entry> {
  let start = 0;
  for (const end of text.matchAll(RECORD_END)) {
    yield* recordEntries(text.slice(start, end.index));
    start = end.index + end[0].length;
  }
  const rest = text.slice(start);
  if (/[^\s\p{Cc}]/u.test(rest)) yield* recordEntries(rest);
}

/** One entry, or more where a `$$$$` is missing and tables follow each other. */
function* recordEntries(record: string): Generator<Entry> {
  const lines = record.split("\n");
  const counts = countsLines(lines);
  if (counts.length === 0) {
    yield { error: record.trim() ? "The record has no valid molfile counts line." : "The record is empty." };
  }
  let start = 0;
  for (const [index, countsAt] of counts.entries()) {
    const next = counts[index + 1];
    const tableEnd = indexFrom(lines, countsAt, next ?? lines.length, TABLE_END);
    const end = next === undefined ? lines.length : Math.max(next - 3, tableEnd + 1, countsAt + 1);
    yield entry(lines.slice(start, countsAt), lines.slice(countsAt, end), tableEnd - countsAt);
    start = end;
  }
}

function countsLines(lines: readonly string[]): number[] {
  const found: number[] = [];
  for (const [index, line] of lines.entries()) {
    // Files from before 1990 name no version, and their counts look like a bond line: only an atom follows them alone.
    const versioned = line.length < 60 && line.includes("000") && VERSIONED_COUNTS.test(line);
    if (!versioned && (index > 3 || found.length > 0 || !COUNTS.test(line))) continue;
    if (FIRST_LINE_OF_TABLE.test(lines[index + 1] ?? "") || (versioned && index === 3)) found.push(index);
  }
  return found;
}

function entry(given: string[], body: string[], tableEnd: number): Entry {
  if (tableEnd < 0) return { error: 'The molfile is cut short: it has no "M  END" line.' };
  const stray = given.slice(0, -3).filter((line) => line.trim());
  // Blank lines before a header are harmless, and so are those that trimming took from its start.
  const header = ["", "", "", ...given].slice(-3);
  if (stray.length === 1 && header[0]?.trim() === "" && given.length === 4) header[0] = stray.pop() ?? "";
  if (stray[0] !== undefined)
    return { error: `Text that belongs to no molfile comes before this one: ${quote(stray[0])}.` };
  // RDKit looks for the version in one column, and would take a shifted V3000 for an empty V2000.
  const counts = (body[0] ?? "").trimEnd();
  if (/V3000$/i.test(counts)) body[0] = counts.length === 39 ? counts : V3000_COUNTS;
  // Counts that lost their leading spaces to trimming would be read from the wrong columns.
  else if (given.length === 0 && /V2000$/i.test(counts)) body[0] = counts.padStart(39);

  const properties = dataFields(body.slice(tableEnd + 1));
  if (typeof properties === "string") return { error: properties };
  const source = [...header, ...body.slice(0, tableEnd), "M  END", ""].join("\n");
  return { source, name: header[0]?.trim() || null, properties };
}

/** The fields, or what is wrong with them. */
function dataFields(lines: readonly string[]): Property[] | string {
  const fields: { name: string; lines: string[] }[] = [];
  for (const [index, line] of lines.entries()) {
    const current = fields.at(-1);
    const header = FIELD_HEADER.exec(line);
    // Inside a value, ">" starts a new field only in the exact shape of a header: ">10 <b>uM</b>" is a value.
    const afterBlank = !current || lines[index - 1]?.trim() === "";
    if (header && (afterBlank || /^>\s+(?:\d+\s+)?<[^<>]+>(?:\s+\(.*\))?\s*$/.test(line))) {
      fields.push({ name: (header[1] ?? header[2] ?? "").trim(), lines: [] });
    } else if (current) current.lines.push(line);
    else if (line.trim()) return `The text ${quote(line)} after "M  END" belongs to no data field.`;
  }
  return fields.map(({ name, lines: value }) => {
    const last = value.findLastIndex((line) => line.trim() !== "");
    return { name, value: value.slice(0, last + 1).join("\n") };
  });
}

function indexFrom(lines: readonly string[], start: number, end: number, pattern: RegExp): number {
  for (let index = start; index < end; index++) if (pattern.test(lines[index] ?? "")) return index;
  return -1;
}

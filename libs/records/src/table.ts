import type { FileColumn, FileReading, Value } from "./reading.js";

/** What every format is read into, before columns get their meaning. */
export interface Table {
  format: string;
  unit: FileReading["unit"];
  /** Set for delimited text. */
  delimiter?: string;
  isOwnExport: boolean;
  /** Whether each record is a structure with fields, so that no column has to hold one. */
  hasStructures: boolean;
  records: TableRecord[];
  columns: Column[];
  notes: string[];
}

interface TableRecord {
  record: number;
  source?: string;
  error?: string;
}

/** Holds only the filled cells, since the records of an SD file may each have different fields. */
export interface Column {
  name: string;
  /** A `title` is an SD record's first line or the text beside a SMILES; an `unnamed` column has an empty header. */
  origin: "header" | "title" | "unnamed";
  /** For each value, the index of its record in the table. */
  rows: number[];
  values: Value[];
}

/** What becomes of one column. */
export interface Plan extends Omit<FileColumn, "type"> {
  column: Column;
  isMapped?: true;
}

export function emptyColumn(name: string, origin: Column["origin"]): Column {
  return { name, origin, rows: [], values: [] };
}

export function addCell(column: Column, row: number, value: Value): void {
  column.rows.push(row);
  column.values.push(value);
}

export function forEachCell(column: Column, visit: (row: number, value: Value) => void): void {
  column.values.forEach((value, index) => visit(column.rows[index] ?? -1, value));
}

/** A function that makes names unique: a second "IC50" becomes "IC50 (2)". */
export function nameDispenser(): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    let unique = name;
    let count = uses.get(name) ?? 1;
    while (uses.has(unique)) unique = `${name} (${++count})`;
    uses.set(unique, 1).set(name, count);
    return unique;
  };
}

/** Drops white space and zero-width characters from both ends. */
export function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function isBlank(code: number): boolean {
  return (code <= 32 || code > 126) && /[\s\u200b\u2060]/.test(String.fromCharCode(code));
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r{1,2}\n|\r/g, "\n") : text;
}

/** An ID, title or name as it would be typed, so that a pasted no-break space does not make it another one. */
export function tidyLabel(value: Value): string {
  return trimmed(String(value)).replace(/[\u00a0\u202f]/g, " ");
}

export function tidyName(header: string): string {
  return trimmed(header).replace(/\s+/g, " ");
}

/** Names records in a note: "line 4", or "lines 1, 2, 3, 5, 8 and 20 more". */
export function places(unit: Table["unit"], records: readonly number[]): string {
  const more = records.length > 5 ? ` and ${records.length - 5} more` : "";
  return `${unit}${records.length > 1 ? "s" : ""} ${records.slice(0, 5).join(", ")}${more}`;
}

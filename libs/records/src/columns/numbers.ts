import type { Value } from "../reading.js";
import { type Column, type Table, trimmed } from "../table.js";
import { FileError, quoted } from "../text/errors.js";
import { type DecimalMark, readNumeral } from "./numerals.js";

/** What a column's cells prove about how its numbers are written. */
interface Evidence {
  /** The decimal marks of cells that have only one reading. */
  marks: Set<DecimalMark>;
  /** A cell such as 00123, or more digits than a double holds: the column's whole numbers are codes. */
  hasCodes: boolean;
  /** A cell such as 1,2,3: the column's commas separate items. */
  hasLists: boolean;
}

/** As likely a well or a batch as a number. */
const BARE_EXPONENT = /^\d+[eE]\d+$/;

/** The values of each column, with the text that is a number turned into one. */
export function readNumbers(table: Table, columns: readonly Column[], decimal?: DecimalMark): Map<Column, Value[]> {
  const surveyed = columns.map((column) => ({ column, evidence: survey(column) }));
  const fileMarks = new Set(surveyed.flatMap(({ evidence }) => [...evidence.marks]));
  const context = { table, decimal, fileMarks };
  return new Map(surveyed.map(({ column, evidence }) => [column, readColumn(column, evidence, context)]));
}

function survey(column: Column): Evidence {
  const evidence: Evidence = { marks: new Set(), hasCodes: false, hasLists: false };
  for (const value of column.values) {
    if (typeof value !== "string") continue;
    const text = trimmed(value);
    const numeral = readNumeral(text);
    if (numeral === undefined) {
      evidence.hasCodes ||= /^\d+$/.test(text);
      evidence.hasLists ||= /^\d+,\d+,[\d,]+$/.test(text);
    } else if (numeral[","] === undefined) evidence.marks.add(".");
    else if (numeral["."] === undefined) evidence.marks.add(",");
  }
  if (evidence.hasLists) evidence.marks.delete(",");
  return evidence;
}

interface Context {
  table: Table;
  decimal: DecimalMark | undefined;
  fileMarks: ReadonlySet<DecimalMark>;
}

function readColumn(column: Column, evidence: Evidence, context: Context): Value[] {
  const { table, decimal } = context;
  const commasAreText = decimal === "." || (decimal === undefined && commasSeemText(evidence, context));
  const notes = new Set<string>();
  const values = column.values.map((value, index) => {
    if (typeof value !== "string") return value;
    const text = trimmed(value);
    const numeral = readNumeral(text);
    if (numeral === undefined) return text;
    if (!table.isOwnExport && evidence.hasCodes && /^\d+$/.test(text)) return text;
    if (BARE_EXPONENT.test(text) && (evidence.hasCodes || evidence.marks.size === 0)) return text;
    if (numeral["."] === numeral[","] || numeral[","] === undefined) return numeral["."] ?? text;

    if (text.includes(",") && commasAreText && (numeral["."] === undefined || decimal === undefined)) {
      if (decimal === undefined)
        notes.add('keeps values with commas as text; the option decimal="," makes them numbers');
      return text;
    }
    const written = text.includes(",") ? "," : ".";
    const mark = numeral["."] === undefined ? "," : settle(written, evidence, context);
    if (mark === undefined) {
      const record = table.records[column.rows[index] ?? -1]?.record ?? 0;
      throw new FileError(
        `The value ${quoted(text)} in ${table.unit} ${record}, column ${quoted(column.name)}, could be ${numeral["."]} ` +
          `or ${numeral[","]}. Give the option decimal="." for the first, or decimal="," for the second.`,
      );
    }
    if (mark !== written) notes.add(`is read with "${written}" between thousands`);
    else if (mark === ",") notes.add("is read with decimal commas");
    return numeral[mark] ?? text;
  });
  for (const note of notes) table.notes.push(`The column ${quoted(column.name)} ${note}.`);
  return values;
}

/** In a file whose other columns have decimal points, "2,4" is more likely two positions than a number. */
function commasSeemText({ marks, hasLists }: Evidence, { table, fileMarks }: Context): boolean {
  return hasLists || (marks.has(",") && !marks.has(".") && fileMarks.has(".") && table.delimiter !== ";");
}

/**
 * The decimal mark for a value with two readings, such as 1,234. Other columns can show that the written mark is
 * decimal. Only the column itself can show that it groups thousands, since files are often joined from several sources.
 */
function settle(written: DecimalMark, { marks }: Evidence, context: Context): DecimalMark | undefined {
  const { table, decimal, fileMarks } = context;
  const [own] = marks.size === 1 ? marks : [];
  if (own === written && written === ".") return own;
  if (decimal ?? own) return decimal ?? own;
  if (marks.size > 1) return undefined;
  if (written === ",") return fileMarks.has(",") && !fileMarks.has(".") ? "," : undefined;
  const expectsCommas = fileMarks.has(",") || table.delimiter === ";";
  return expectsCommas && !fileMarks.has(".") ? undefined : ".";
}

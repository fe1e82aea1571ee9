import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import type { Value } from "../reading.js";
import { FileError, quoted } from "../text/errors.js";
import { encodeCharacters } from "./escaping.js";
import { type Batches, type ExportRow, pieces, valueOf } from "./rows.js";
import { BOLD_STYLE, FIXED_PARTS, SHEET_END, SHEET_PATH, SHEET_START, TEXT_STYLE } from "./xlsx-parts.js";

const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
const MAX_CELL_LENGTH = 32_767;

/** Strings are written inline: a table of shared strings would have to be held in memory. */
export function writeXlsx(columns: readonly string[], rows: Batches): Readable {
  const sheet = Readable.from(sheetXml(columns, rows), { objectMode: false });
  const zip = new ZipFile();
  for (const [path, xml] of FIXED_PARTS) zip.addBuffer(Buffer.from(xml), path);
  zip.addReadStream(sheet, SHEET_PATH, { compressionLevel: 3 });
  zip.end();

  // yazl passes on neither its input's errors nor its reader's leaving.
  const output = zip.outputStream;
  if (!(output instanceof Readable)) throw new TypeError("yazl gave no readable stream.");
  sheet.on("error", (error) => output.destroy(error));
  zip.on("error", (error: Error) => output.destroy(error));
  output.on("close", () => sheet.destroy());
  return output;
}

async function* sheetXml(columns: readonly string[], rows: Batches): AsyncGenerator<string> {
  const names = ["source", ...columns];
  if (names.length > MAX_COLUMNS) throw beyondExcel(`The export has more than ${MAX_COLUMNS} columns`);
  const letters = names.map((_, index) => columnLetters(index));
  let count = 0;
  const rowXml = (values: readonly (Value | undefined)[]): string => {
    if (++count > MAX_ROWS) throw beyondExcel(`The export has more than ${MAX_ROWS} rows`);
    const cells = values.map((value, index) => {
      if (typeof value === "string" && value.length > MAX_CELL_LENGTH) {
        throw beyondExcel(`Row ${count} has more than ${MAX_CELL_LENGTH} characters in ${quoted(names[index] ?? "")}`);
      }
      return cellXml(`${letters[index] ?? ""}${count}`, value, count === 1 ? BOLD_STYLE : TEXT_STYLE);
    });
    return `<row r="${count}">${cells.join("")}</row>`;
  };
  const write = ({ source, cells }: ExportRow): string =>
    rowXml([source ?? undefined, ...columns.map((name) => valueOf(cells.get(name)))]);
  yield* pieces(SHEET_START + rowXml(names), rows, write, SHEET_END);
}

function cellXml(reference: string, value: Value | undefined, style: number): string {
  if (value === undefined) return "";
  if (typeof value === "number") return `<c r="${reference}"><v>${value}</v></c>`;
  if (typeof value === "boolean") return `<c r="${reference}" t="b"><v>${Number(value)}</v></c>`;
  const text = encodeCharacters(value).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const space = /\s/.test(text) ? ' xml:space="preserve"' : "";
  return `<c r="${reference}" s="${style}" t="inlineStr"><is><t${space}>${text}</t></is></c>`;
}

function columnLetters(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : columnLetters(Math.floor(index / 26) - 1) + letter;
}

function beyondExcel(fact: string): FileError {
  return new FileError(`${fact}, which a worksheet cannot hold. Export as CSV or SDF.`);
}

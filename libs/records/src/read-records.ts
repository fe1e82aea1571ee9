import { detectFormat } from "@retort/chem/files";
import { interpret } from "./interpret.js";
import type { FileReading, ReadOptions } from "./reading.js";
import { readStructureTable } from "./structure-table.js";
import { type Table, withLineFeeds } from "./table.js";
import { readTextTable, startsAsExport } from "./tables/text-table.js";
import { decodeText } from "./text/decode.js";
import { FileError } from "./text/errors.js";
import { unpack } from "./text/unpack.js";
import { readXlsxTable } from "./xlsx/xlsx-table.js";

const FORMATS = "SDF, MRV, CML, CDXML, SMILES, CSV, TSV or XLSX";

/**
 * Reads a file of compounds, whose format is told by its content. A fault of one record is an error among the rows;
 * a fault of the whole file rejects with a FileError. The work is synchronous for long stretches, so call it in a worker.
 */
export async function readRecords(bytes: Uint8Array, options: ReadOptions): Promise<FileReading> {
  const table = await readTable(await unpack(bytes, options.maxBytes), options);
  return interpret(table, options);
}

async function readTable(bytes: Uint8Array, options: ReadOptions): Promise<Table> {
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === "PK\x03\x04") return readXlsxTable(bytes, options);
  if (signature === "\xd0\xcf\x11\xe0") {
    throw new FileError("The file is an old .xls workbook, or has a password. Save it as XLSX without one, or as CSV.");
  }
  const text = withLineFeeds(decodeText(bytes, options));
  if (!/\S/.test(text)) throw new FileError("The file is empty.");

  const format = detectFormat(text);
  if (format === "rxn")
    throw new FileError(`The file holds reactions, not compounds. Save the compounds as ${FORMATS}.`);
  if (format === "unknown")
    throw new FileError(`The file is in no format that can be imported. Save it as ${FORMATS}.`);
  const isTable = format === "smiles" || format === "inchi" || (format === "sdf" && quotesMolfileLines(text));
  return isTable ? readTextTable(text, options) : readStructureTable(text, format, options.maxRows);
}

/** A table's quoted cells may hold whole molfiles, or a line of `$$$$`. */
function quotesMolfileLines(text: string): boolean {
  const end = text.indexOf("\nM  END");
  if (startsAsExport(text)) return true;
  if (end < 0) return !/[Vv][23]000 *$/m.test(text);
  return /^\nM {2}END\s*(\$\$\$\$\s*)?"/.test(text.slice(end, end + 40));
}

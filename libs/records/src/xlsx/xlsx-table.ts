import { looksLikeStructure, isClearlyStructure } from "../columns/structure-syntax.js";
import type { ReadOptions } from "../reading.js";
import { places, type Table } from "../table.js";
import { HEAD_ROWS } from "../tables/grid.js";
import { findLayout, namesStructureColumn } from "../tables/header.js";
import { tabulate } from "../tables/tabulate.js";
import { FileError, listed, quoted } from "../text/errors.js";
import { openArchive } from "./archive.js";
import { readSheet, type SheetContent } from "./sheet.js";
import { readWorkbook, type Sheet } from "./workbook.js";

/** Reads the sheet that the options name, or else the one visible sheet that holds structures. */
export async function readXlsxTable(bytes: Uint8Array, options: ReadOptions): Promise<Table> {
  const archive = await openArchive(bytes, options.maxBytes);
  const workbook = await readWorkbook(archive);
  const read: (Sheet & SheetContent)[] = [];
  for (const sheet of candidateSheets(workbook.sheets, options.sheet)) {
    read.push({ ...sheet, ...(await readSheet(archive, workbook, sheet, options)) });
  }
  const withStructures = read.filter(holdsStructures);
  if (withStructures.length > 1) {
    const names = listed(withStructures.map(({ name }) => name));
    throw new FileError(`Several sheets hold structures: ${names}. Name one with the option "sheet".`);
  }
  const sheet = withStructures[0] ?? read.find(({ rows }) => rows.length > 0);
  if (!sheet) throw new FileError("The worksheet is empty.");

  const head = sheet.rows.slice(0, HEAD_ROWS);
  const table = tabulate(sheet.rows, head, findLayout(head), { format: "xlsx", unit: "row" }, options.maxRows);
  const others = workbook.sheets.map(({ name }) => name).filter((name) => name !== sheet.name);
  if (others.length > 0) table.notes.unshift(`The sheet ${quoted(sheet.name)} is read, and not ${listed(others)}.`);
  if (sheet.valueless.length > 0) {
    table.notes.push(
      `Error cells and formulas without a stored result count as empty: ${places("row", sheet.valueless)}.`,
    );
  }
  return table;
}

function candidateSheets(sheets: readonly Sheet[], wanted: string | undefined): Sheet[] {
  if (wanted === undefined) return sheets.filter((sheet) => !sheet.isHidden);
  const sheet = sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (sheet) return [sheet];
  throw new FileError(
    `No sheet is called ${quoted(wanted)}. The sheets are ${listed(sheets.map(({ name }) => name))}.`,
  );
}

function holdsStructures({ rows }: SheetContent): boolean {
  const head = rows.slice(0, HEAD_ROWS);
  const { header = -1, structureColumn = -1 } = findLayout(head);
  const cells = head.slice(header + 1).map((row) => row.cells[structureColumn]);
  const headerRow = head[header];
  if (headerRow && namesStructureColumn(headerRow)) return cells.some(looksLikeStructure);
  return cells.filter(isClearlyStructure).length * 2 > cells.length;
}

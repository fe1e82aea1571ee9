import type { ReadOptions, Value } from "../reading.js";
import { type GridRow, HEAD_ROWS, isEmptyRow } from "../tables/grid.js";
import { beyondLimit, tooManyBytes } from "../text/errors.js";
import { type Archive, damaged } from "./archive.js";
import { type Sheet, textCollector, type Workbook } from "./workbook.js";

export interface SheetContent {
  rows: GridRow[];
  /** The rows that have an error cell, or a formula that was never calculated. */
  valueless: number[];
}

export async function readSheet(
  archive: Archive,
  workbook: Workbook,
  sheet: Sheet,
  limits: ReadOptions,
): Promise<SheetContent> {
  const content: SheetContent = { rows: [], valueless: [] };
  const collector = textCollector();
  let row: GridRow = { record: 0, cells: [] };
  let cell = { column: -1, type: "n", style: 0, hasFormula: false };
  // The size that the table would have as text. A shared string or a far column costs little in the file itself.
  let size = 0;

  const closeCell = (): void => {
    const stored = collector.take();
    if (cell.type === "e" || (cell.hasFormula && !stored && cell.type !== "str")) {
      if (content.valueless.at(-1) !== row.record) content.valueless.push(row.record);
      return;
    }
    const value = stored === undefined ? undefined : cellValue(stored, cell, workbook);
    if (value === undefined) return;
    size += Math.max(0, cell.column - row.cells.length) + (typeof value === "string" ? value.length : 1);
    if (size > limits.maxBytes) throw tooManyBytes(limits.maxBytes);
    row.cells[cell.column] = value;
  };

  await archive.visit(sheet.path, {
    open(element, { r, t = "n", s = "0" }) {
      collector.open(element);
      if (element === "f") cell.hasFormula = true;
      if (element === "c")
        cell = {
          column: r === undefined ? cell.column + 1 : columnIndex(r),
          type: t,
          style: Number(s),
          hasFormula: false,
        };
      if (element !== "row") return;
      row = { record: Math.max(row.record + 1, Number.parseInt(r ?? "", 10) || 0), cells: [] };
      cell.column = -1;
    },
    text: collector.text,
    close(element) {
      collector.close(element);
      if (element === "c") closeCell();
      if (element !== "row" || isEmptyRow(row)) return;
      if (content.rows.push(row) > limits.maxRows + HEAD_ROWS) throw beyondLimit(`${limits.maxRows} rows`);
    },
  });
  return content;
}

function cellValue(
  stored: string,
  { type, style }: { type: string; style: number },
  workbook: Workbook,
): Value | undefined {
  if (type === "inlineStr" || type === "str") return stored;
  if (stored.trim() === "") return undefined;
  if (type === "b") return stored === "1" || stored === "true";
  if (type === "d") return stored.replace(/T00:00:00(\.0+)?Z?$/, "");
  if (type === "s") {
    const text = workbook.strings[Number(stored)];
    if (text === undefined) throw damaged("a cell refers to text that is missing");
    return text;
  }
  const number = Number(stored);
  if (!Number.isFinite(number)) return stored;
  return workbook.formats[style]?.(number) ?? number;
}

function columnIndex(reference: string): number {
  const letters = /^[A-Z]{1,3}(?=\d*$)/.exec(reference.toUpperCase())?.[0];
  if (letters === undefined) throw damaged("a cell has no valid address");
  return Array.from(letters).reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

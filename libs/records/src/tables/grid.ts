import { isClearlyStructure, looksLikeStructure } from "../columns/structure-syntax.js";
import type { Value } from "../reading.js";
import { trimmed } from "../table.js";

/** A row of a sheet or of delimited text, before the header is known. */
export interface GridRow {
  record: number;
  cells: (Value | undefined)[];
  error?: string;
}

/** How many rows are looked at to find the delimiter and the header. */
export const HEAD_ROWS = 200;

export function textAt(row: GridRow, column: number): string {
  return trimmed(String(row.cells[column] ?? ""));
}

export function filledCount(row: GridRow): number {
  return row.cells.filter((_, column) => textAt(row, column) !== "").length;
}

export function isEmptyRow(row: GridRow): boolean {
  return row.error === undefined && !row.cells.some((_, column) => textAt(row, column) !== "");
}

/** The column with the most structures, and a score that grows with their number. */
export function densestStructures(rows: readonly GridRow[]): { column: number; score: number } | undefined {
  const scores = new Map<number, number>();
  for (const { cells } of rows) {
    cells.forEach((cell, column) => {
      if (looksLikeStructure(cell))
        scores.set(column, (scores.get(column) ?? 0) + (isClearlyStructure(cell) ? 1000 : 1));
    });
  }
  return [...scores].map(([column, score]) => ({ column, score })).sort((a, b) => b.score - a.score)[0];
}

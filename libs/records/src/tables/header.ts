import { idNameRank, structureNameRank } from "../columns/names.js";
import { looksLikeStructure, resemblesSmiles } from "../columns/structure-syntax.js";
import { isExportHeader } from "../export/columns.js";
import { densestStructures, filledCount, type GridRow, textAt } from "./grid.js";

export interface Layout {
  /** The index of the header among the rows, if there is a header. */
  header: number | undefined;
  /** Where the structures are, if any were seen. */
  structureColumn: number | undefined;
}

/** Finds the header among a table's first rows: the row above the first structure that is most like one. */
export function findLayout(head: readonly GridRow[]): Layout {
  const first = head[0]?.cells.map(String) ?? [];
  if (isExportHeader(first) && first.includes("source")) return { header: 0, structureColumn: first.indexOf("source") };

  const structureColumn = densestStructures(head)?.column;
  const firstData = head.findIndex((row) => looksLikeStructure(row.cells[structureColumn ?? -1]));
  const above = firstData < 0 ? head.slice(0, 20) : head.slice(0, firstData);
  const scores = above.map((row) => headerScore(row, head[firstData], structureColumn));
  const best = Math.max(0, ...scores);
  return { header: best > 0 ? scores.indexOf(best) : undefined, structureColumn };
}

export function namesStructureColumn(row: GridRow): boolean {
  return row.cells.some((_, column) => structureNameRank(textAt(row, column)) !== undefined);
}

/** Zero for a row that is no header. A broken first record must score zero, or it would vanish. */
function headerScore(row: GridRow, data: GridRow | undefined, structureColumn = -1): number {
  if (row.error !== undefined) return 0;
  const filled = filledCount(row);
  const texts = Array.from(row.cells, (_, column) => textAt(row, column));
  const overStructures = texts[structureColumn] ?? "";
  const rank = structureNameRank(overStructures);
  const namesId = texts.some((text) => idNameRank(text) !== undefined);
  if (data === undefined) return filled + (namesStructureColumn(row) ? 1000 : 0);

  const isExactName = rank !== undefined && rank <= 3;
  if (!isExactName) {
    const alike = texts.filter((text, column) => /\d/.test(text) && shape(text) === shape(textAt(data, column)));
    if (!namesId && (alike.length * 2 >= Math.max(1, filled - 1) || resemblesSmiles(overStructures))) return 0;
    if (/^#\s/.test(texts[0] ?? "") && rank === undefined && !namesId) return 0;
    const isLoneName = (rank !== undefined || namesId) && row.cells.length >= filledCount(data);
    if (filled === 1 && !isLoneName) return 0;
  }
  const coversData = filled >= filledCount(data) - 1;
  return filled + (coversData ? 4000 : 0) + (isExactName ? 2000 : rank === undefined ? 0 : 1000) + (namesId ? 500 : 0);
}

/** "CPD-0012" and "CPD-7" have one shape, and so do all numbers. */
function shape(text: string): string {
  return text.replace(/-?\d[\d.,]*/g, "9");
}

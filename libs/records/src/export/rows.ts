import type { Value } from "../reading.js";
import { joinTags } from "../tags.js";

/** A list is a compound's tags. */
export type Cell = string | number | boolean | null | readonly string[];

export interface ExportRow {
  /** A molblock for SDF; CXSMILES for CSV and XLSX. */
  source: string | null;
  cells: ReadonlyMap<string, Cell>;
}

export type Batches = AsyncIterable<readonly ExportRow[]>;

/** The value to write, or undefined for an empty cell. */
export function valueOf(cell: Cell | undefined): Value | undefined {
  if (cell == null) return undefined;
  if (typeof cell === "object") return cell.length > 0 ? joinTags(cell) : undefined;
  return typeof cell === "number" && !Number.isFinite(cell) ? String(cell) : cell;
}

/** A file's text, one piece for each batch. The next batch is asked for only when the last piece has been taken. */
export async function* pieces(
  start: string,
  batches: Batches,
  write: (row: ExportRow) => string,
  end = "",
): AsyncGenerator<string> {
  let pending = start;
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    yield pending + batch.map(write).join("");
    pending = "";
  }
  if (pending + end !== "") yield pending + end;
}

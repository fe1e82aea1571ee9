import { MORGAN_BITS } from "../entry-format.js";
import { SCREEN_BITS } from "../screen/features.js";

/**
 * Molecules are rows, grouped into segments. A segment starts with one column, a bitmap over its rows, for each screen
 * bit and each Morgan bit, and ends with a record for each row. Addresses and sizes are in 32-bit words.
 *
 * Several segments share a shelf, on which their first columns lie side by side, then their second, and so on. A search
 * reads the same few columns of every segment, and so touches far fewer pages of memory.
 */

/** `bitmaps.wat` is written for this number. */
export const SEGMENT_ROWS = 1024;
export const COLUMN_WORDS = SEGMENT_ROWS / 32;
export const FIRST_MORGAN_COLUMN = SCREEN_BITS;
/** A further column for each of these holds the rows with fewer Morgan bits than that. */
export const SIZE_LEVELS = Array.from({ length: 20 }, (_, level) => 4 * (level + 1));
export const FIRST_SIZE_COLUMN = FIRST_MORGAN_COLUMN + MORGAN_BITS;
export const COLUMNS = FIRST_SIZE_COLUMN + SIZE_LEVELS.length;

/** Few, since a shelf is paid for whole. Odd, so that columns do not compete for places in the processor's cache. */
export const SHELF_SEGMENTS = 5;
/** From one column of a segment to its next. */
export const STRIDE = SHELF_SEGMENTS * COLUMN_WORDS;

export const RECORD = { slot: 0, graphStart: 1, graphEnd: 2, morganCount: 3 } as const;
const RECORD_WORDS = 4;
/** Records take the place of further columns, eight to each. */
export const SHELF_WORDS = (COLUMNS + SEGMENT_ROWS / 8) * STRIDE;

export function recordAt(segment: number, row: number): number {
  return segment + (COLUMNS + (row >> 3)) * STRIDE + (row & 7) * RECORD_WORDS;
}

/** The unit in which space for graphs, and each worker's scratch space, is handed out. */
export const PAGE_WORDS = 8192;

/** The index at one moment. Rows never change once written, so it stays true while writes go on. */
export interface Snapshot {
  /** Each segment's address, oldest first. */
  segments: Int32Array;
  /** For each segment, a column of the rows that are neither unwritten, replaced nor removed. */
  live: Int32Array;
  /** How much of the shared memory a worker must see. */
  bytes: number;
  /** Atom types, each as its length in bytes and its values, all varints. */
  types: Uint8Array;
  typeCount: number;
  typeCounts: Int32Array;
  screenCounts: Int32Array;
}

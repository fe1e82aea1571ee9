import type { Arena } from "./arena.js";
import { COLUMN_WORDS, COLUMNS, PAGE_WORDS, RECORD, recordAt, STRIDE } from "./layout.js";

const { clz32 } = Math;

export interface Segment {
  address: number;
  /** Rows written so far, and how many of them are live. */
  rows: number;
  liveRows: number;
  live: Int32Array;
  /** The blocks of the arena that hold its graphs. */
  blocks: { address: number; size: number }[];
  /** The unused part of its last page of graphs. */
  graphTop: number;
  graphLimit: number;
}

export function createSegment(arena: Arena): Segment {
  const address = arena.allocateSegment();
  return { address, rows: 0, liveRows: 0, live: new Int32Array(COLUMN_WORDS), blocks: [], graphTop: 0, graphLimit: 0 };
}

export function freeSegment(arena: Arena, { address, blocks }: Segment): void {
  arena.freeSegment(address);
  for (const block of blocks) arena.free(block.address, block.size);
}

/** Writes a row's record and graph, and answers with its number. Its columns are still to be set. */
export function appendRow(
  arena: Arena,
  segment: Segment,
  slot: number,
  graph: ArrayLike<number>,
  morganCount: number,
): number {
  if (segment.graphTop + graph.length > segment.graphLimit) {
    const size = PAGE_WORDS * 2 ** Math.max(0, Math.ceil(Math.log2(graph.length / PAGE_WORDS)));
    const address = arena.allocate(size);
    segment.blocks.push({ address, size });
    [segment.graphTop, segment.graphLimit] = [address, address + size];
  }
  const { words } = arena;
  const row = segment.rows++;
  const record = recordAt(segment.address, row);
  words.set(graph, segment.graphTop);
  words[record + RECORD.slot] = slot;
  words[record + RECORD.graphStart] = segment.graphTop;
  words[record + RECORD.graphEnd] = segment.graphTop += graph.length;
  words[record + RECORD.morganCount] = morganCount;
  segment.live[row >> 5] = (segment.live[row >> 5] ?? 0) | (1 << row);
  segment.liveRows++;
  return row;
}

export function dropRow(segment: Segment, row: number): void {
  segment.live[row >> 5] = (segment.live[row >> 5] ?? 0) & ~(1 << row);
  segment.liveRows--;
}

export function isLive(segment: Segment, row: number): boolean {
  return (((segment.live[row >> 5] ?? 0) >>> row) & 1) === 1;
}

/** Puts a row into the columns `firstColumn + bit`. */
export function setColumns(
  words: Int32Array,
  segment: Segment,
  row: number,
  firstColumn: number,
  bits: readonly number[],
): void {
  const first = segment.address + firstColumn * STRIDE + (row >> 5);
  for (const bit of bits) {
    const at = first + bit * STRIDE;
    words[at] = (words[at] ?? 0) | (1 << row);
  }
}

/** The columns that each live row is in. */
export function columnsByRow(words: Int32Array, segment: Segment): number[][] {
  const columns = Array.from({ length: segment.rows }, (): number[] => []);
  for (let column = 0, at = segment.address; column < COLUMNS; column++, at += STRIDE) {
    for (let word = 0; word < COLUMN_WORDS; word++) {
      for (let rows = (words[at + word] ?? 0) & (segment.live[word] ?? 0); rows !== 0; rows &= rows - 1) {
        columns[word * 32 + 31 - clz32(rows & -rows)]?.push(column);
      }
    }
  }
  return columns;
}

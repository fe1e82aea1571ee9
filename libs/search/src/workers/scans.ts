import type { Analysis } from "../match/analysis.js";
import { matchFrom, type Plan, type Target, targetIn } from "../match/matcher.js";
import { planOf } from "../match/plan.js";
import type { Clause } from "../screen/clauses.js";
import {
  COLUMN_WORDS,
  FIRST_MORGAN_COLUMN,
  RECORD,
  RECORD_WORDS,
  RECORDS,
  SEGMENT_ROWS,
  type Snapshot,
} from "../store/layout.js";
import type { Bitmaps } from "./bitmaps.js";

const PREFETCHED_ROWS = 64;
const CACHE_LINE_WORDS = 16;

export interface Found {
  slots: number[];
  scores: number[];
}

/** A search made ready for one worker. */
export interface Scan {
  /** Called at the start of each turn, as another search may have used the scratch space since the last. */
  begin(): void;
  /** Adds the hits of one segment. */
  segment(snapshot: Snapshot, index: number, found: Found): void;
}

export function substructureScan(bitmaps: Bitmaps, analysis: Analysis, clauses: Clause[], checkTime: () => void): Scan {
  const plan = planOf(analysis);
  const target = targetIn(bitmaps.words, checkTime);
  const records = new Int32Array(SEGMENT_ROWS);
  return {
    begin: () => bitmaps.useClauses(clauses),
    segment({ segments, live }, index, { slots }) {
      if (!analysis.possible) return;
      const { words, output } = bitmaps;
      const address = segments[index] ?? 0;
      for (let word = 0; word < COLUMN_WORDS; word++) words[output + word] = live[index * COLUMN_WORDS + word] ?? 0;
      bitmaps.screen(address);
      const count = listRecords(words, output, address, records);
      for (let first = 0; first < count; first += PREFETCHED_ROWS) {
        const last = Math.min(count, first + PREFETCHED_ROWS);
        words[output] = prefetch(words, records, first, last);
        matchRows(plan, target, records, first, last, slots);
      }
    },
  };
}

/** Lists the record of each row in the column at `column`, and answers how many there are. */
function listRecords(words: Int32Array, column: number, segment: number, records: Int32Array): number {
  let count = 0;
  for (let word = 0; word < COLUMN_WORDS; word++) {
    for (let rows = words[column + word] ?? 0; rows !== 0; rows &= rows - 1) {
      records[count++] = segment + RECORDS + (word * 32 + 31 - Math.clz32(rows & -rows)) * RECORD_WORDS;
    }
  }
  return count;
}

/**
 * The matcher would wait for each cache line in turn. Reading several graphs ahead of it lets those waits overlap. The
 * caller must store the result, or the compiler drops the reads.
 */
function prefetch(words: Int32Array, records: Int32Array, first: number, last: number): number {
  let seen = 0;
  for (let i = first; i < last; i++) {
    const record = records[i] ?? 0;
    const end = words[record + RECORD.graphEnd] ?? 0;
    for (let at = words[record + RECORD.graphStart] ?? 0; at < end; at += CACHE_LINE_WORDS) seen |= words[at] ?? 0;
  }
  return seen;
}

function matchRows(
  plan: Plan,
  target: Target,
  records: Int32Array,
  first: number,
  last: number,
  slots: number[],
): void {
  const { words } = target;
  for (let i = first; i < last; i++) {
    const record = records[i] ?? 0;
    target.start = words[record + RECORD.graphStart] ?? 0;
    target.end = words[record + RECORD.graphEnd] ?? 0;
    if (matchFrom(plan, target, target.start, target.end)) slots.push(words[record + RECORD.slot] ?? 0);
  }
}

export function similarityScan(bitmaps: Bitmaps, morgan: readonly number[], threshold: number): Scan {
  const planes = 32 - Math.clz32(morgan.length);
  // A score is at most common / morgan.length. Dividing, as the score does, keeps a hit that falls on the threshold.
  let fewest = 0;
  while (fewest < morgan.length && fewest / morgan.length < threshold) fewest++;
  return {
    begin: () => bitmaps.useColumns(morgan.map((bit) => FIRST_MORGAN_COLUMN + bit)),
    segment({ segments, live }, index, { slots, scores }) {
      const { words, output } = bitmaps;
      const stride = COLUMN_WORDS;
      const address = segments[index] ?? 0;
      bitmaps.count(address);
      for (let word = 0; word < stride; word++) {
        // Compares 32 counts with `fewest` at once, from the lowest bit up.
        let enough = -1;
        for (let plane = 0; plane < planes; plane++) {
          const bits = words[output + plane * stride + word] ?? 0;
          enough = (fewest >> plane) & 1 ? enough & bits : enough | bits;
        }
        for (let rows = enough & (live[index * stride + word] ?? 0); rows !== 0; rows &= rows - 1) {
          const bit = 31 - Math.clz32(rows & -rows);
          let common = 0;
          for (let plane = 0; plane < planes; plane++) {
            common |= (((words[output + plane * stride + word] ?? 0) >>> bit) & 1) << plane;
          }
          const record = address + RECORDS + (word * 32 + bit) * RECORD_WORDS;
          const score =
            common === 0 ? 0 : common / (morgan.length + (words[record + RECORD.morganCount] ?? 0) - common);
          if (score >= threshold) {
            slots.push(words[record + RECORD.slot] ?? 0);
            scores.push(score);
          }
        }
      }
    },
  };
}

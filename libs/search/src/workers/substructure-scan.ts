import type { Analysis } from "../match/analysis.js";
import { matchFrom, type Plan, type Target, targetIn } from "../match/matcher.js";
import { planOf } from "../match/plan.js";
import type { Clause } from "../screen/clauses.js";
import { COLUMN_WORDS, RECORD, recordAt, SEGMENT_ROWS } from "../store/layout.js";
import type { Bitmaps } from "./bitmaps.js";
import type { Scan } from "./scan.js";

const PREFETCHED_ROWS = 64;
const CACHE_LINE_WORDS = 16;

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
      records[count++] = recordAt(segment, word * 32 + 31 - Math.clz32(rows & -rows));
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

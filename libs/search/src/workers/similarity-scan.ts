import {
  COLUMN_WORDS,
  FIRST_MORGAN_COLUMN,
  FIRST_SIZE_COLUMN,
  RECORD,
  recordAt,
  SIZE_LEVELS,
} from "../store/layout.js";
import type { Bitmaps } from "./bitmaps.js";
import type { Scan } from "./scan.js";

function tanimoto(common: number, a: number, b: number): number {
  return common === 0 ? 0 : common / (a + b - common);
}

/**
 * A larger molecule needs more bits in common to reach the threshold. Smaller ones are given the difference as a head
 * start, by counting their size columns too, so one comparison turns down nearly every miss without reading its record.
 */
export function similarityScan(bitmaps: Bitmaps, morgan: readonly number[], threshold: number): Scan {
  const size = morgan.length;
  // Dividing, as the score does, keeps a hit that falls exactly on the threshold.
  function fewestInCommon(leastSize: number): number {
    let common = 0;
    while (common < size && tanimoto(common, size, Math.max(common, leastSize)) < threshold) common++;
    return common;
  }
  let goal = fewestInCommon(0);
  const headStart: number[] = [];
  SIZE_LEVELS.forEach((leastSize, level) => {
    for (const needed = fewestInCommon(leastSize); goal < needed; goal++) headStart.push(level);
  });
  const columns = [
    ...morgan.map((bit) => FIRST_MORGAN_COLUMN + bit),
    ...headStart.map((level) => FIRST_SIZE_COLUMN + level),
  ];
  const planes = 32 - Math.clz32(columns.length);

  return {
    begin: () => bitmaps.useColumns(columns),
    segment({ segments, live }, index, { slots, scores }) {
      const { words, output } = bitmaps;
      const address = segments[index] ?? 0;
      bitmaps.count(address, goal);
      for (let word = 0; word < COLUMN_WORDS; word++) {
        const reached = (words[output + word] ?? 0) & (live[index * COLUMN_WORDS + word] ?? 0);
        for (let rows = reached; rows !== 0; rows &= rows - 1) {
          const bit = 31 - Math.clz32(rows & -rows);
          const record = recordAt(address, word * 32 + bit);
          const rowSize = words[record + RECORD.morganCount] ?? 0;
          let common = 0;
          for (let plane = 0; plane < planes; plane++) {
            common |= (((words[output + (plane + 1) * COLUMN_WORDS + word] ?? 0) >>> bit) & 1) << plane;
          }
          for (const level of headStart) if (rowSize < (SIZE_LEVELS[level] ?? 0)) common--;
          const score = tanimoto(common, size, rowSize);
          if (score < threshold) continue;
          slots.push(words[record + RECORD.slot] ?? 0);
          scores.push(score);
        }
      }
    },
  };
}

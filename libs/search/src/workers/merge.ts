import type { Hits } from "./protocol.js";

/** Joins the workers' hits in ascending order of slot, in linear time. */
export function mergeHits(parts: readonly Hits[]): Hits {
  const filled = parts.filter((part) => part.slots.length > 0);
  const [only] = filled;
  if (only && filled.length === 1 && ascends(only.slots)) return only;

  let total = 0;
  let highest = 0;
  for (const { slots } of filled) {
    total += slots.length;
    for (let i = 0; i < slots.length; i++) highest = Math.max(highest, slots[i] ?? 0);
  }
  const marks = new Int32Array((highest >> 5) + 1);
  for (const { slots } of filled) {
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i] ?? 0;
      marks[slot >> 5] = (marks[slot >> 5] ?? 0) | (1 << slot);
    }
  }
  const slots = new Uint32Array(total);
  const firstOfWord = new Int32Array(marks.length);
  for (let word = 0, next = 0; word < marks.length; word++) {
    firstOfWord[word] = next;
    for (let bits = marks[word] ?? 0; bits !== 0; bits &= bits - 1) {
      slots[next++] = word * 32 + 31 - Math.clz32(bits & -bits);
    }
  }

  const scores = new Float64Array(only?.scores.length ? total : 0);
  for (const part of filled) {
    part.scores.forEach((score, i) => {
      const slot = part.slots[i] ?? 0;
      scores[slots.indexOf(slot, firstOfWord[slot >> 5])] = score;
    });
  }
  return { slots, scores };
}

function ascends(slots: Uint32Array): boolean {
  for (let i = 1; i < slots.length; i++) if ((slots[i] ?? 0) < (slots[i - 1] ?? 0)) return false;
  return true;
}

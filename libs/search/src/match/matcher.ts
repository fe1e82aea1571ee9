import { DEGREE_MASK, OFFSET_SHIFT, TYPE_SHIFT } from "../molecule/graph.js";
import type { TypeSet } from "./type-table.js";

/** The molecule in `words[start..end)`. Its atoms are known by the address of their header. */
export interface Target {
  words: Int32Array;
  start: number;
  end: number;
  /** Steps left until `onFuelSpent` is called, which may throw to end the match. */
  fuel: number;
  onFuelSpent: () => void;
}

export type Check = (target: Target, atom: number) => boolean;

/** Places one atom of the pattern. */
export interface Step {
  allowed: TypeSet;
  /** An earlier step, whose neighbours by a bond of `kinds` are the candidates. Without one, every atom is. */
  parent: Step | undefined;
  kinds: number;
  /** Bonds to other earlier steps. */
  closures: { from: Step; kinds: number }[];
  checks: Check[];
  /** The state of the match under way: the atom chosen, and the candidates left. */
  atom: number;
  cursor: number;
  limit: number;
}

export interface Plan {
  steps: Step[];
  /** The same steps in the order of the pattern's atoms. */
  byAtom: Step[];
  /** Marks the chosen atoms by their offset, and is all zeros between matches. */
  used: Uint8Array;
}

const FUEL = 50_000;

// Local copies, because V8 treats imported bindings as variables.
const DEGREE = DEGREE_MASK;
const TYPE = TYPE_SHIFT;
const OFFSET = OFFSET_SHIFT;

export function targetIn(words: Int32Array, onFuelSpent: () => void): Target {
  return { words, start: 0, end: words.length, fuel: FUEL, onFuelSpent };
}

/** The edge from one atom to another, or -1. */
export function edgeBetween({ words, start }: Target, from: number, to: number): number {
  for (let at = from + ((words[from] ?? 0) & DEGREE); at > from; at--) {
    const edge = words[at] ?? 0;
    if (start + (edge >>> OFFSET) === to) return edge;
  }
  return -1;
}

/**
 * Looks for one match whose first step is an atom in `first..limit`, by backtracking. After a match, each step's `atom`
 * says where it lies.
 */
export function matchFrom(plan: Plan, target: Target, first: number, limit: number): boolean {
  const { words, start, end } = target;
  const { steps } = plan;
  if (end - start > plan.used.length) plan.used = new Uint8Array(end - start);
  const { used } = plan;
  let depth = 0;
  let step = steps[0];
  let cursor = first;
  let fuel = target.fuel;
  while (step !== undefined) {
    const { allowed, kinds } = step;
    const scanning = step.parent === undefined;
    const simple = step.closures.length === 0 && step.checks.length === 0;
    let found = -1;
    while (cursor < limit) {
      let atom = cursor;
      if (scanning) cursor += 1 + ((words[cursor] ?? 0) & DEGREE);
      else {
        const edge = words[cursor++] ?? 0;
        // A shift takes the low five bits of its count, which are the edge's kind.
        if (((kinds >>> edge) & 1) === 0) continue;
        atom = start + (edge >>> OFFSET);
      }
      const type = (words[atom] ?? 0) >>> TYPE;
      if ((((allowed[type >> 5] ?? 0) >>> type) & 1) === 0 || used[atom - start] === 1) continue;
      step.atom = atom;
      if (!simple) {
        target.fuel = fuel;
        const passed = passes(step, target, atom);
        fuel = target.fuel;
        if (!passed) continue;
      }
      found = atom;
      break;
    }

    if (--fuel < 0) {
      fuel = FUEL;
      target.onFuelSpent();
    }
    if (found < 0) {
      if (depth === 0) break;
      step = steps[--depth];
      if (step === undefined) break;
      used[step.atom - start] = 0;
      ({ cursor, limit } = step);
    } else if (depth + 1 === steps.length) {
      while (depth > 0) used[(steps[--depth]?.atom ?? 0) - start] = 0;
      target.fuel = fuel;
      return true;
    } else {
      used[found - start] = 1;
      step.cursor = cursor;
      step.limit = limit;
      step = steps[++depth];
      const parent = step?.parent;
      cursor = parent === undefined ? start : parent.atom + 1;
      limit = parent === undefined ? end : cursor + ((words[parent.atom] ?? 0) & DEGREE);
    }
  }
  target.fuel = fuel;
  return false;
}

function passes({ closures, checks }: Step, target: Target, atom: number): boolean {
  for (const { from, kinds } of closures) {
    const edge = edgeBetween(target, from.atom, atom);
    if (edge === -1 || ((kinds >>> edge) & 1) === 0) return false;
  }
  for (const check of checks) if (!check(target, atom)) return false;
  return true;
}

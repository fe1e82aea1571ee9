import type { Links } from "./topology.js";

export interface Cycle {
  atoms: number[];
  bonds: number[];
}

export interface ShortCycles {
  cycles: Cycle[];
  /** False for a cage or cluster with more than are worth listing. */
  complete: boolean;
}

const LONGEST = 8;
const STEP_BUDGET = 100_000;

/**
 * Every cycle of up to eight atoms. RDKit's rings are only the smallest set, whereas a ring in a query may match any
 * cycle, such as the one around two fused rings.
 */
export function shortCycles(links: Links, cyclic: readonly boolean[]): ShortCycles {
  const cycles: Cycle[] = [];
  const atoms: number[] = [];
  const bonds: number[] = [];
  let steps = STEP_BUDGET;
  // A cycle is listed from its lowest atom, in the direction of that atom's lower neighbour.
  function walk(start: number, atom: number): void {
    atoms.push(atom);
    for (const { atom: next, bond } of links[atom] ?? []) {
      if (--steps <= 0) break;
      if (!cyclic[bond]) continue;
      bonds.push(bond);
      if (next === start && atom > (atoms[1] ?? atom)) cycles.push({ atoms: atoms.slice(), bonds: bonds.slice() });
      else if (next > start && atoms.length < LONGEST && !atoms.includes(next)) walk(start, next);
      bonds.pop();
    }
    atoms.pop();
  }
  for (let atom = 0; atom < links.length; atom++) walk(atom, atom);
  return { cycles, complete: steps > 0 };
}

/** For each atom, a bit for the size of each of these cycles that it is on. */
export function cycleSizesByAtom(links: Links, cycles: readonly Cycle[]): number[] {
  const sizes = links.map(() => 0);
  for (const { atoms } of cycles)
    for (const atom of atoms) sizes[atom] = (sizes[atom] ?? 0) | (1 << (atoms.length - 3));
  return sizes;
}

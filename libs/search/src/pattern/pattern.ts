import type { Property } from "../molecule/atom-types.js";
import type { DoubleBondStereo } from "../molecule/pickle.js";

/** A query, however it was written. */
export interface Pattern {
  atoms: PatternAtom[];
  bonds: PatternBond[];
}

export interface PatternAtom {
  test: AtomTest;
  /** 1 is clockwise and 2 anticlockwise, in the order of the atom's bonds, with an unwritten neighbour last. */
  chirality: number;
}

export interface PatternBond {
  from: number;
  to: number;
  /** The bond kinds that match, as seen from `from`. */
  kinds: number;
  stereo: DoubleBondStereo | undefined;
}

export type AtomTest =
  | { is: "between"; property: Property | "ringSize"; min: number; max: number }
  | { is: "all"; of: AtomTest[] }
  | { is: "any"; of: AtomTest[] }
  | { is: "not"; test: AtomTest }
  | { is: "recursive"; pattern: Pattern };

export function between(property: Property | "ringSize", min: number, max: number = min): AtomTest {
  return { is: "between", property, min, max };
}

export function all(...of: AtomTest[]): AtomTest {
  return { is: "all", of };
}

export function not(test: AtomTest): AtomTest {
  return { is: "not", test };
}

/** The value that `test` plainly demands of a property, if it demands one. */
export function demanded(test: AtomTest, property: Property): number | undefined {
  if (test.is === "between") return test.property === property && test.min === test.max ? test.min : undefined;
  if (test.is !== "all") return undefined;
  return test.of.map((part) => demanded(part, property)).find((value) => value !== undefined);
}

/** Rewrites a pattern and every pattern inside its `$()` tests. */
export function rewriteDeeply(pattern: Pattern, rewrite: (pattern: Pattern) => Pattern): Pattern {
  const inside = (test: AtomTest): AtomTest => {
    if (test.is === "between") return test;
    if (test.is === "not") return not(inside(test.test));
    if (test.is === "recursive") return { is: "recursive", pattern: rewriteDeeply(test.pattern, rewrite) };
    return { is: test.is, of: test.of.map(inside) };
  };
  return rewrite({ ...pattern, atoms: pattern.atoms.map((atom) => ({ ...atom, test: inside(atom.test) })) });
}

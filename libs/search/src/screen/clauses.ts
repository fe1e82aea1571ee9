import type { AnalysedAtom, Analysis, Verdict } from "../match/analysis.js";
import type { TypeTable } from "../match/type-table.js";
import { kindsOf, ORDER, soleOrder } from "../molecule/bond-kinds.js";
import { addGraphFeatures, bitsOf, SCREEN_BITS, UNKNOWN } from "./features.js";

/** Screen bits, of which a molecule must have at least one. */
export type Clause = number[];

/** Past these, another bitmap costs more to read than it saves in matching. */
const MOST_CLAUSES = 48;
const WIDEST_ATOM_CLAUSE = 8;
const MOST_TYPES_OF_RARE_ATOM = 200;
const WIDEST_CLAUSE = 32;
const CLAUSES_OF_ALTERNATIVES = 4;

/** The most selective things that a molecule needs in order to match. `counts` says how many molecules have each bit. */
export function screenClauses(analysis: Analysis, table: TypeTable, counts: ArrayLike<number>): Clause[] {
  function rarestFirst(clauses: Clause[]): Clause[] {
    const distinct = new Map(clauses.map((clause) => [clause.length === 1 ? clause[0] : clause.join(), clause]));
    return [...distinct.values()]
      .map((clause) => ({ clause, count: clause.reduce((sum, bit) => sum + (counts[bit] ?? 0), 0) }))
      .sort((a, b) => a.count - b.count)
      .map(({ clause }) => clause);
  }

  function ofPattern(part: Analysis): Clause[] {
    return [
      ...graphBits(part).map((bit) => [bit]),
      ...part.atoms.flatMap((atom) => [...atomClauses(atom, table), ...ofVerdict(atom.verdict)]),
    ];
  }

  function ofVerdict(verdict: Verdict): Clause[] {
    if (verdict.is === "recursive") return ofPattern(verdict.analysis);
    if (verdict.is === "all") return verdict.of.flatMap(ofVerdict);
    if (verdict.is !== "any") return [];
    // One of the alternatives holds, and so does the union of one clause from each.
    const alternatives = verdict.of
      .filter((part) => part.may.some((word) => word !== 0))
      .map((part) => rarestFirst(ofVerdict(part)));
    if (alternatives.length === 0 || alternatives.some((clauses) => clauses.length === 0)) return [];
    return Array.from({ length: CLAUSES_OF_ALTERNATIVES }, (_, rank) => [
      ...new Set(alternatives.flatMap((clauses) => clauses[rank % clauses.length] ?? [])),
    ]).filter((clause) => clause.length <= WIDEST_CLAUSE);
  }

  return rarestFirst(ofPattern(analysis)).slice(0, MOST_CLAUSES);
}

function graphBits({ links, atoms, kinds, cycles }: Analysis): number[] {
  const bits = new Uint8Array(SCREEN_BITS / 8);
  const orders = kinds.map((allowed) => {
    // Molecules with a bond of unspecified order pass every screen. A dative bond has one label for both directions.
    const order = soleOrder(allowed & ~kindsOf(ORDER.unspecified));
    return order === ORDER.dativeTo ? ORDER.dativeFrom : (order ?? UNKNOWN);
  });
  const elements = atoms.map((atom) => atom.element);
  const aromatic = atoms.map((atom) => atom.aromatic);
  const hydrogenated = atoms.map((atom) => atom.hydrogenated);
  addGraphFeatures({ links, elements, aromatic, hydrogenated, orders, cycles }, bits);
  return bitsOf(bits);
}

function atomClauses({ allowed, size }: AnalysedAtom, table: TypeTable): Clause[] {
  if (size > MOST_TYPES_OF_RARE_ATOM) return [];
  const members = table.members(allowed);
  const clauses: Clause[] = [];
  const views = table.features[0]?.length ?? 0;
  for (let view = 0; view < views; view++) {
    const clause: Clause = [];
    let last = -1;
    for (const type of members) {
      const bit = table.features[type]?.[view] ?? 0;
      if (bit !== last && !clause.includes(bit) && clause.push(bit) > WIDEST_ATOM_CLAUSE) break;
      last = bit;
    }
    if (clause.length <= WIDEST_ATOM_CLAUSE) clauses.push(clause);
  }
  return clauses;
}

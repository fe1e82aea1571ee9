import type { Property } from "../molecule/atom-types.js";
import { reversed } from "../molecule/bond-kinds.js";
import { type Cycle, cycleSizesByAtom, shortCycles } from "../molecule/cycles.js";
import { neighbourBits } from "../molecule/neighbours.js";
import { cyclicBonds, item, type Link, type Links, linksOf } from "../molecule/topology.js";
import type { AtomTest, Pattern } from "../pattern/pattern.js";
import { intersect, overlap, type Summary, type TypeSet, type TypeTable, unite } from "./type-table.js";

/** An atom test, worked out as far as types alone can take it. Only `$()` leaves `may` larger than `must`. */
export type Verdict = { may: TypeSet; must: TypeSet } & (
  | { is: "settled" }
  | { is: "all" | "any"; of: Verdict[] }
  | { is: "not"; verdict: Verdict }
  | { is: "recursive"; analysis: Analysis }
);

export interface AnalysedAtom extends Summary {
  verdict: Verdict;
  /** The types that pass the test and have room for the atom's neighbours in the pattern. */
  allowed: TypeSet;
}

/** A pattern set against the atom types that the index holds. */
export interface Analysis {
  pattern: Pattern;
  links: Links;
  cycles: Cycle[];
  atoms: AnalysedAtom[];
  /** Each bond's kinds, less those that its atoms rule out. */
  kinds: number[];
  /** The types of clockwise stereocentres. */
  clockwise: TypeSet;
  /** False if no molecule in the index can match. */
  possible: boolean;
}

export function analyse(pattern: Pattern, table: TypeTable): Analysis {
  const links = linksOf(pattern.atoms.length, pattern.bonds);
  const cyclic = cyclicBonds(links, pattern.bonds.length);
  const { cycles } = shortCycles(links, cyclic);
  const cycleSizes = cycleSizesByAtom(links, cycles);
  const kindsFrom = (atom: number, link: Link): number => {
    const { from, kinds } = item(pattern.bonds, link.bond);
    return from === atom ? kinds : reversed(kinds);
  };
  const atLeast = (allowed: TypeSet, property: Property, count: number): void => {
    if (count > 0) intersect(allowed, table.between(property, count, Infinity));
  };

  // First what each atom and its bonds ask for...
  const alone = pattern.atoms.map(({ test, chirality }, atom) => {
    const verdict = judge(test, table);
    const around = item(links, atom);
    const allowed = table.copy(verdict.may);
    atLeast(allowed, "chirality", chirality === 0 ? 0 : 1);
    atLeast(allowed, "degree", around.length);
    atLeast(allowed, "cyclicBonds", around.filter((link) => cyclic[link.bond]).length);
    for (let sizes = item(cycleSizes, atom); sizes !== 0; sizes &= sizes - 1) {
      intersect(allowed, table.having("cycleSizes", sizes & -sizes));
    }
    for (const link of around) intersect(allowed, table.having("bondKinds", kindsFrom(atom, link)));
    const hetero = [1, 6].every((element) => !overlap(allowed, table.between("element", element, element)));
    return {
      verdict,
      allowed,
      hetero,
      element: table.shared(allowed, "element"),
      aromatic: table.shared(allowed, "aromatic"),
    };
  });

  // ...and then what that says about its neighbours.
  const atoms = alone.map(({ verdict, allowed }, atom) => {
    const around = item(links, atom);
    atLeast(allowed, "carbonNeighbours", around.filter((link) => item(alone, link.atom).element === 6).length);
    atLeast(allowed, "heteroNeighbours", around.filter((link) => item(alone, link.atom).hetero).length);
    for (const link of around) {
      const { element, aromatic } = item(alone, link.atom);
      intersect(allowed, table.having("neighbours", neighbourBits(kindsFrom(atom, link), element, aromatic)));
    }
    return { verdict, allowed, ...table.summarise(allowed) };
  });
  const kinds = pattern.bonds.map(
    ({ from, to, kinds }) => kinds & item(atoms, from).bondKinds & reversed(item(atoms, to).bondKinds),
  );
  const possible = atoms.every((atom) => atom.size > 0) && !kinds.includes(0);
  return { pattern, links, cycles, atoms, kinds, clockwise: table.between("chirality", 1, 1), possible };
}

function settled(set: TypeSet): Verdict {
  return { is: "settled", may: set, must: set };
}

function judge(test: AtomTest, table: TypeTable): Verdict {
  switch (test.is) {
    case "between":
      return settled(table.between(test.property, test.min, test.max));
    case "not": {
      const verdict = judge(test.test, table);
      if (verdict.is === "settled") return settled(table.complement(verdict.must));
      return { is: "not", verdict, may: table.complement(verdict.must), must: table.complement(verdict.may) };
    }
    case "recursive": {
      const analysis = analyse(test.pattern, table);
      if (!analysis.possible) return settled(table.none());
      const { verdict, allowed } = item(analysis.atoms, 0);
      if (analysis.atoms.length === 1 && verdict.is === "settled") return settled(allowed);
      return { is: "recursive", analysis, may: allowed, must: table.none() };
    }
    default: {
      const of = test.of.map((part) => judge(part, table));
      const combined = (side: "may" | "must"): TypeSet => {
        const set = test.is === "all" ? table.every() : table.none();
        for (const part of of) (test.is === "all" ? intersect : unite)(set, part[side]);
        return set;
      };
      if (of.every((part) => part.is === "settled")) return settled(combined("may"));
      return { is: test.is, of, may: combined("may"), must: combined("must") };
    }
  }
}

import { QueryError } from "../errors.js";
import type { Property } from "../molecule/atom-types.js";
import { ANY_BOND, kindsOf, kindsOfRdkitType, ORDER, RDKIT_DATIVE, RING_BONDS } from "../molecule/bond-kinds.js";
import type { PickledAtom, PickledBond, PickledMolecule, PickledQuery } from "../molecule/pickle.js";
import { cyclicBonds, item, linksOf } from "../molecule/topology.js";
import { all, type AtomTest, between, not, type Pattern, type PatternBond } from "./pattern.js";

/** RDKit's names for the tests that compare a number. */
const NUMBERS: Partial<Record<string, Property | "ringSize">> = {
  AtomAtomicNum: "element",
  AtomFormalCharge: "charge",
  AtomIsotope: "isotope",
  AtomNumRadicalElectrons: "radicals",
  AtomHybridization: "hybridisation",
  AtomTotalValence: "valence",
  AtomHCount: "hydrogens",
  AtomImplicitHCount: "implicitHydrogens",
  AtomExplicitDegree: "degree",
  AtomTotalDegree: "connections",
  AtomNonHydrogenDegree: "nonHydrogenDegree",
  AtomHeavyAtomDegree: "heavyDegree",
  AtomNumHeteroatomNeighbors: "heteroNeighbours",
  AtomNumAliphaticHeteroatomNeighbors: "aliphaticHeteroNeighbours",
  AtomRingBondCount: "ringBonds",
  AtomInNRings: "rings",
  AtomMinRingSize: "smallestRing",
  AtomRingSize: "ringSize",
};

const CONDITIONS: Partial<Record<string, AtomTest>> = {
  AtomIsAromatic: between("aromatic", 1),
  AtomIsAliphatic: between("aromatic", 0),
  AtomUnsaturated: between("unsaturated", 1),
  AtomInRing: between("rings", 1, Infinity),
  AtomHasRingBond: between("ringBonds", 1, Infinity),
  AtomHasImplicitH: between("implicitHydrogens", 1, Infinity),
  AtomHasHeteroatomNeighbors: between("heteroNeighbours", 1, Infinity),
  AtomHasAliphaticHeteroatomNeighbors: between("aliphaticHeteroNeighbours", 1, Infinity),
};

const BOND_CONDITIONS: Partial<Record<string, number>> = {
  BondInRing: RING_BONDS,
  SingleOrAromaticBond: kindsOf(ORDER.single, ORDER.aromatic),
  DoubleOrAromaticBond: kindsOf(ORDER.double, ORDER.aromatic),
  SingleOrDoubleBond: kindsOf(ORDER.single, ORDER.double),
  SingleOrDoubleOrAromaticBond: kindsOf(ORDER.single, ORDER.double, ORDER.aromatic),
};

/** What RDKit leaves in place of the count for CXSMARTS's "as drawn" (`s:0:*`, `rb:0:*`). */
const AS_DRAWN = 0xdeadbeef | 0;

type Drawn = (property: string) => number;

/** Turns what RDKit parsed into a pattern. A test that the matcher does not know is refused, never ignored. */
export function patternOf({ atoms, bonds }: PickledMolecule): Pattern {
  const drawnAt = (atom: number): Drawn => {
    return (property) => {
      const links = linksOf(atoms.length, bonds);
      const cyclic = cyclicBonds(links, bonds.length);
      const counted = item(links, atom).filter((link) =>
        property === "ringBonds" ? cyclic[link.bond] : item(atoms, link.atom).element !== 1,
      );
      return counted.length;
    };
  };
  return {
    atoms: atoms.map((atom, index) => ({
      test: atom.query ? atomTest(atom.query, drawnAt(index)) : plainAtomTest(atom),
      chirality: atom.chirality,
    })),
    bonds: bonds.map(patternBond),
  };
}

/** An atom of a molecule asks for its element, and for its charge, isotope and radicals only if it has them. */
function plainAtomTest({ element, charge, isotope, radicals }: PickledAtom): AtomTest {
  const tests = [between("element", element)];
  if (element === 0) {
    if (isotope !== 0) tests.push({ is: "any", of: [between("isotope", 0), between("isotope", isotope)] });
    return all(...tests);
  }
  if (charge !== 0) tests.push(between("charge", charge));
  if (isotope !== 0) tests.push(between("isotope", isotope));
  if (radicals !== 0) tests.push(between("radicals", radicals));
  return all(...tests);
}

function atomTest(query: PickledQuery, drawn: Drawn): AtomTest {
  const test = positiveAtomTest(query, drawn);
  return query.negated ? not(test) : test;
}

function positiveAtomTest(query: PickledQuery, drawn: Drawn): AtomTest {
  const { operator, min, max } = query;
  const of = query.children.map((child) => atomTest(child, drawn));
  if (operator === "and" || operator === "any") return { is: "all", of };
  if (operator === "or") return { is: "any", of };
  if (query.recursive) return { is: "recursive", pattern: patternOf(query.recursive) };
  const name = query.description.replace(/^(range|less|greater)_/, "");
  if (name === "AtomType") return all(between("element", min % 1000), between("aromatic", Number(min >= 1000)));
  if (name === "AtomNegativeFormalCharge") return between("charge", -max, -min);
  // RDKit's `k0` holds for every atom.
  if (name === "AtomRingSize" && min === 0 && max === 0) return all();
  const property = NUMBERS[name];
  if (property) return min === AS_DRAWN ? between(property, drawn(property)) : between(property, min, max);
  const condition = CONDITIONS[name] ?? unknownTest(query);
  return min === 0 ? not(condition) : condition;
}

function patternBond({ from, to, type, stereo, variable, query }: PickledBond): PatternBond {
  if (variable) throw new QueryError("A bond with a variable attachment point cannot be searched: try each position.");
  const plain = type === 0 ? ANY_BOND : kindsOfRdkitType(type) | kindsOf(ORDER.unspecified);
  const kinds = query ? bondKinds(query) : plain;
  return { from, to, kinds: type === RDKIT_DATIVE ? kinds & ~kindsOf(ORDER.dativeTo) : kinds, stereo };
}

function bondKinds(query: PickledQuery): number {
  const kinds = positiveBondKinds(query);
  return query.negated ? ~kinds : kinds;
}

function positiveBondKinds(query: PickledQuery): number {
  const parts = query.children.map(bondKinds);
  if (query.operator === "and" || query.operator === "any") return parts.reduce((a, b) => a & b, ANY_BOND);
  if (query.operator === "or") return parts.reduce((a, b) => a | b, 0);
  if (query.description === "BondOrder") return kindsOfRdkitType(query.min);
  const kinds = BOND_CONDITIONS[query.description] ?? unknownTest(query);
  return query.min === 0 ? ~kinds : kinds;
}

function unknownTest(query: PickledQuery): never {
  throw new QueryError(`The query uses a test that cannot be searched: ${query.description}.`);
}

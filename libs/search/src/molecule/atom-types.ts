/**
 * An atom's type is everything that a query can ask about it without walking the graph. It is a list of integers:
 * one for each property, then the size of every ring that the atom is in.
 */

export const PROPERTY = {
  element: 0,
  aromatic: 1,
  charge: 2,
  isotope: 3,
  radicals: 4,
  chirality: 5,
  hybridisation: 6,
  valence: 7,
  /** Every attached hydrogen, whether or not it is an atom of the graph. */
  hydrogens: 8,
  implicitHydrogens: 9,
  degree: 10,
  /** Deuterium and tritium count here, but not in `heavyDegree`. */
  nonHydrogenDegree: 11,
  heavyDegree: 12,
  heteroNeighbours: 13,
  aliphaticHeteroNeighbours: 14,
  ringBonds: 15,
  cyclicBonds: 16,
  /** The set of its bonds' kinds. */
  bondKinds: 17,
  /** The sets of `neighbourBits` and `cycleSizesByAtom`. */
  neighbours: 18,
  cycleSizes: 19,
} as const;

const PROPERTY_COUNT = 20;

export type AtomType = readonly number[];

const DERIVED = {
  connections: (type: AtomType): number => valueOf(type, "degree") + valueOf(type, "implicitHydrogens"),
  unsaturated: (type: AtomType): number => Number(DERIVED.connections(type) < valueOf(type, "valence")),
  carbonNeighbours: (type: AtomType): number =>
    valueOf(type, "degree") -
    valueOf(type, "heteroNeighbours") -
    valueOf(type, "hydrogens") +
    valueOf(type, "implicitHydrogens"),
  rings: (type: AtomType): number => type.length - PROPERTY_COUNT,
  smallestRing: (type: AtomType): number => type[PROPERTY_COUNT] ?? 0,
};

export type Property = keyof typeof PROPERTY | keyof typeof DERIVED;

function isStored(property: Property): property is keyof typeof PROPERTY {
  return property in PROPERTY;
}

export function readerOf(property: Property): (type: AtomType) => number {
  if (!isStored(property)) return DERIVED[property];
  const index = PROPERTY[property];
  return (type) => type[index] ?? 0;
}

function valueOf(type: AtomType, property: keyof typeof PROPERTY): number {
  return type[PROPERTY[property]] ?? 0;
}

export function ringSizes(type: AtomType): number[] {
  return type.slice(PROPERTY_COUNT);
}

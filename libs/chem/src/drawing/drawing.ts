/** A connection table with coordinates: the form between RDKit and the drawn formats. Indexes count from 0. */
export interface Drawing {
  name: string;
  atoms: Atom[];
  bonds: Bond[];
  sgroups: Sgroup[];
  /** The chiral flag: stereocentres outside any group are absolute. */
  absolute: boolean;
}

export interface Point {
  x: number;
  y: number;
}

export interface Atom extends Point {
  /** An element, or anything else that a V3000 atom line takes: `*`, `R#`, `A`, `[N,O]`. */
  symbol: string;
  z: number;
  charge?: number;
  isotope?: number;
  unpairedElectrons?: number;
  /** Bond orders plus hydrogens, where the usual rules would give another number. */
  valence?: number;
  /** Hydrogens that are not drawn as atoms, where the usual rules would give another number. */
  hydrogens?: number;
  map?: number;
  alias?: string;
  rgroup?: number;
  /** "abs", or "and" or "or" with a number. */
  stereoGroup?: string;
  /** Query properties in their V3000 spelling, such as `SUBST=2`. */
  query?: string[];
  /**
   * Stereo without geometry: seen from the first neighbour, the way the others turn. The atom itself stands for its
   * hydrogen. With no neighbours listed, they go by index with hydrogen last, as in a molfile.
   */
  parity?: { clockwise: boolean; neighbours: number[] };
}

/** Numbered as in a molfile. */
export const BOND = {
  single: 1,
  double: 2,
  triple: 3,
  aromatic: 4,
  singleOrDouble: 5,
  singleOrAromatic: 6,
  doubleOrAromatic: 7,
  any: 8,
  coordinate: 9,
  hydrogen: 10,
} as const;

export interface Bond {
  /** The narrow end of a wedge, and the donor of a coordinate bond. */
  from: number;
  to: number;
  type: number;
  /** "either" is a wiggly single bond or a crossed double bond. */
  stereo?: "wedge" | "hash" | "either";
  /** A double bond's stereo without geometry: whether the first and last of four atoms in a row are on one side. */
  geometry?: { cis: boolean; atoms: number[] };
  topology?: "ring" | "chain";
  /** The atoms that the `*` at one end stands for: all at once (a haptic bond), or any one of them. */
  endpoints?: { atoms: number[]; attach: "ALL" | "ANY" };
}

export interface Sgroup {
  /** As in a molfile: SUP, MUL, SRU, DAT and so on. */
  type: string;
  atoms: number[];
  /** The abbreviation, the subscript of a polymer, or the count of a multiple group. */
  label?: string;
  subtype?: string;
  connect?: string;
  /** Whether an abbreviation is shown as its atoms. */
  expanded?: boolean;
  /** The first copy in a multiple group. */
  repeated?: number[];
  /** The data is a SMARTS that takes the place of the group's atom. */
  isSmarts?: boolean;
  brackets: [Point, Point][];
  data?: { name: string; value: string; units: string; position: Point; detached: boolean; relative: boolean };
}

/** The indexes of the bonds with exactly one end among the atoms. */
export function crossingBonds(bonds: readonly Bond[], atoms: readonly number[]): number[] {
  const inside = new Set(atoms);
  return bonds.flatMap(({ from, to }, index) => (inside.has(from) === inside.has(to) ? [] : [index]));
}

/** The bonds at each atom. */
export function bondsByAtom({ atoms, bonds }: Pick<Drawing, "atoms" | "bonds">): Bond[][] {
  const lists = atoms.map((): Bond[] => []);
  for (const bond of bonds) {
    lists[bond.from]?.push(bond);
    lists[bond.to]?.push(bond);
  }
  return lists;
}

export function otherEnd({ from, to }: Pick<Bond, "from" | "to">, atom: number): number {
  return from === atom ? to : from;
}

/** Whether the angles at an atom can carry stereo: a wedge starts there, or a double bond that leads on. */
export function showsStereo(bonds: readonly Bond[][], atom: number): boolean {
  return at(bonds, atom).some((bond) =>
    bond.type === BOND.double
      ? bond.stereo !== "either" && at(bonds, otherEnd(bond, atom)).length > 1
      : bond.from === atom && (bond.stereo === "wedge" || bond.stereo === "hash"),
  );
}

/** Takes atoms out, with their bonds, and renumbers everything that refers to the others. */
export function withoutAtoms(drawing: Drawing, removed: ReadonlySet<number>): Drawing {
  if (removed.size === 0) return drawing;
  let next = 0;
  const renumbered = drawing.atoms.map((_, index) => (removed.has(index) ? -1 : next++));
  const renumber = (atoms: readonly number[]): number[] =>
    atoms.map((atom) => renumbered[atom] ?? -1).filter((atom) => atom >= 0);
  return {
    ...drawing,
    atoms: drawing.atoms
      .filter((_, index) => !removed.has(index))
      .map(({ parity, ...atom }) => ({
        ...atom,
        parity: parity && { ...parity, neighbours: renumber(parity.neighbours) },
      })),
    bonds: drawing.bonds.flatMap((bond) => {
      const [from, to] = renumber([bond.from, bond.to]);
      const endpoints = bond.endpoints && { ...bond.endpoints, atoms: renumber(bond.endpoints.atoms) };
      const geometry = bond.geometry && { ...bond.geometry, atoms: renumber(bond.geometry.atoms) };
      return from === undefined || to === undefined ? [] : [{ ...bond, from, to, endpoints, geometry }];
    }),
    sgroups: drawing.sgroups
      .filter(({ atoms }) => atoms.length === 0 || renumber(atoms).length > 0)
      .map((group) => ({
        ...group,
        atoms: renumber(group.atoms),
        repeated: group.repeated && renumber(group.repeated),
      })),
  };
}

/** An element of a list that the code has already made sure of. */
export function at<T>(list: readonly T[], index: number): T {
  const item = list[index];
  if (item === undefined) throw new RangeError(`Nothing is at index ${index}.`);
  return item;
}

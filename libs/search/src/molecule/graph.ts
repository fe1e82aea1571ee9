import type { AtomType } from "./atom-types.js";
import { kindOf, ORDER, orderOf } from "./bond-kinds.js";
import { cycleSizesByAtom, type ShortCycles, shortCycles } from "./cycles.js";
import { neighbourBits } from "./neighbours.js";
import type { PickledAtom, PickledBond, PickledMolecule } from "./pickle.js";
import { cyclicBonds, item, type Link, type Links, linksOf } from "./topology.js";

/**
 * The matcher reads a molecule as 32-bit words. Each atom is a header followed by one edge for each of its bonds:
 *
 *     header   type (21 bits) | degree (11 bits)
 *     edge     offset of the neighbour's header (24 bits) | unused (1 bit) | cis or trans (2 bits) | bond kind (5 bits)
 *
 * Edges keep RDKit's bond order, to which an atom's chirality refers. Cis and trans refer to the first other neighbour
 * at each end of the bond.
 */
export const TYPE_SHIFT = 11;
export const DEGREE_MASK = (1 << TYPE_SHIFT) - 1;
export const MAX_TYPES = 1 << (32 - TYPE_SHIFT);
export const OFFSET_SHIFT = 8;
export const CIS = 32;
export const TRANS = 64;

export interface Graph {
  /** The distinct atom types of this molecule, which its headers number from 0. */
  types: AtomType[];
  words: number[];
  /** Each atom's offset in `words`. */
  offsets: number[];
  links: Links;
  cycles: ShortCycles;
}

export function graphOf(molecule: PickledMolecule): Graph {
  const { atoms, bonds } = molecule;
  const links = linksOf(atoms.length, bonds);
  const cyclic = cyclicBonds(links, bonds.length);
  const { inRing, sizes } = ringMembership(molecule, links);
  const cycles = shortCycles(links, cyclic);
  const cycleSizes = cycles.complete ? cycleSizesByAtom(links, cycles.cycles) : links.map(() => -1);
  const graph: Graph = { types: [], words: [], offsets: [], links, cycles };
  let offset = 0;
  for (const { length } of links) {
    if (length > DEGREE_MASK) throw new RangeError(`An atom has ${length} bonds; the index holds ${DEGREE_MASK}.`);
    graph.offsets.push(offset);
    offset += 1 + length;
  }
  links.forEach((around, atom) => {
    const edges = around.map((link) => {
      const bond = item(bonds, link.bond);
      const order = orderOf(bond.type);
      const seen = order === ORDER.dativeFrom && bond.to === atom ? ORDER.dativeTo : order;
      const kind = kindOf(seen, inRing[link.bond] === true);
      return (item(graph.offsets, link.atom) << OFFSET_SHIFT) | stereoBits(bond, links) | kind;
    });
    const type = typeOf(item(atoms, atom), around, edges, atoms, cyclic);
    type.push(item(cycleSizes, atom));
    for (const size of sizes[atom] ?? []) type.push(size);
    graph.words.push((numberType(graph.types, type) << TYPE_SHIFT) | around.length);
    for (const edge of edges) graph.words.push(edge);
  });
  return graph;
}

function numberType(known: AtomType[], type: AtomType): number {
  search: for (let id = 0; id < known.length; id++) {
    const other = item(known, id);
    if (other.length !== type.length) continue;
    for (let i = type.length - 1; i >= 0; i--) if (other[i] !== type[i]) continue search;
    return id;
  }
  return known.push(type) - 1;
}

function ringMembership(molecule: PickledMolecule, links: Links): { inRing: boolean[]; sizes: number[][] } {
  const inRing = molecule.bonds.map(() => false);
  const sizes = links.map((): number[] => []);
  for (const ring of molecule.rings.toSorted((a, b) => a.length - b.length)) {
    let previous = ring.at(-1);
    for (const atom of ring) {
      sizes[atom]?.push(ring.length);
      for (const link of item(links, atom)) if (link.atom === previous) inRing[link.bond] = true;
      previous = atom;
    }
  }
  return { inRing, sizes };
}

function stereoBits({ from, to, stereo }: PickledBond, links: Links): number {
  if (!stereo) return 0;
  const isFirst = (atom: number, across: number, neighbour: number): boolean =>
    item(links, atom).find((link) => link.atom !== across)?.atom === neighbour;
  return stereo.cis === (isFirst(from, to, stereo.from) === isFirst(to, from, stereo.to)) ? CIS : TRANS;
}

/** The values are in the order of `PROPERTY`, up to `neighbours`. */
function typeOf(
  atom: PickledAtom,
  around: readonly Link[],
  edges: readonly number[],
  atoms: readonly PickledAtom[],
  cyclic: readonly boolean[],
): number[] {
  let hydrogens = atom.hydrogens;
  let nonHydrogen = 0;
  let heavy = 0;
  let hetero = 0;
  let aliphaticHetero = 0;
  let onCycle = 0;
  let neighbours = 0;
  for (let i = 0; i < around.length; i++) {
    const link = item(around, i);
    const { element, isotope, aromatic } = item(atoms, link.atom);
    neighbours |= neighbourBits(1 << (item(edges, i) & 31), element, Number(aromatic));
    if (element === 1) hydrogens++;
    if (element !== 1 || isotope > 1) nonHydrogen++;
    if (element > 1) heavy++;
    if (element !== 1 && element !== 6) {
      hetero++;
      if (!aromatic) aliphaticHetero++;
    }
    if (cyclic[link.bond]) onCycle++;
  }
  let inRing = 0;
  let kinds = 0;
  for (const edge of edges) {
    inRing += edge & 1;
    kinds |= 1 << (edge & 31);
  }
  return [
    atom.element,
    Number(atom.aromatic),
    atom.charge,
    atom.isotope,
    atom.radicals,
    atom.chirality,
    atom.hybridisation,
    atom.valence,
    hydrogens,
    atom.hydrogens,
    around.length,
    nonHydrogen,
    heavy,
    hetero,
    aliphaticHetero,
    inRing,
    onCycle,
    kinds,
    neighbours,
  ];
}

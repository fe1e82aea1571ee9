import { type AtomType, type Property, readerOf } from "../molecule/atom-types.js";
import { ORDER } from "../molecule/bond-kinds.js";
import type { Cycle } from "../molecule/cycles.js";
import { item, type Links } from "../molecule/topology.js";

/**
 * The screen is a set of hashed features. Molecules and queries go through the same code, and a query leaves out
 * whatever it is not sure of, so a molecule has every feature of any query that matches it.
 */
export const SCREEN_BITS = 1536;

export const UNKNOWN = -1;

/** A graph whose labels are `UNKNOWN` where a query allows several. */
export interface LabelledGraph {
  links: Links;
  elements: readonly number[];
  aromatic: readonly number[];
  /** True only where the atom is sure to have a hydrogen. */
  hydrogenated: readonly boolean[];
  orders: readonly number[];
  cycles: readonly Cycle[];
}

/** Cages and clusters have more paths than are worth listing. */
const STEP_BUDGET = 200_000;
const MULTIPLIER = 0x01000193;
/** A feature that occurs this many times is a further feature. */
const REPEATS = (1 << 2) | (1 << 3) | (1 << 4) | (1 << 6) | (1 << 9) | (1 << 13) | (1 << 20);

const { clz32, imul, min } = Math;

function mix(hash: number, value: number): number {
  const mixed = imul(hash ^ value, 0x9e3779b1);
  return imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

function bitOf(hash: number): number {
  return ((mix(hash, 0) >>> 16) * SCREEN_BITS) >>> 16;
}

const ATOM_VIEWS = (
  [
    ["element"],
    ["charge"],
    ["isotope"],
    ["smallestRing"],
    ["element", "charge", "connections"],
    ["element", "aromatic", "hydrogens", "degree"],
    ["element", "aromatic", "smallestRing", "ringBonds"],
    ["element", "valence", "connections", "heteroNeighbours", "hydrogens"],
  ] satisfies Property[][]
).map((view) => view.map(readerOf));

/** One bit for each of several views of an atom type. A query atom asks for any bit that its types have in a view. */
export function atomFeatures(type: AtomType): number[] {
  return ATOM_VIEWS.map((view, seed) => {
    let hash = mix(seed, 0x51ed27);
    for (const read of view) hash = mix(hash, read(type));
    return bitOf(hash);
  });
}

/** Adds the graph's paths, branches and cycles to `bits`. Answers false if there were too many to add them all. */
export function addGraphFeatures(graph: LabelledGraph, bits: Uint8Array): boolean {
  const { links, elements, aromatic, hydrogenated, orders } = graph;
  const sink: Sink = { bits, counts: COUNTS.fill(0), steps: STEP_BUDGET, visited: links.map(() => false) };
  const label = (value: number, seed: number): number => (value === UNKNOWN ? UNKNOWN : mix(seed, value) >>> 2);
  const byElement = elements.map((element) => label(element, 0x1000));
  const byAromaticity = elements.map((element, atom) =>
    element === UNKNOWN || aromatic[atom] === UNKNOWN ? UNKNOWN : label(element * 2 + item(aromatic, atom), 0x2000),
  );
  const byOrder = orders.map((order) => label(order, 0x3000));
  const anyOrder = orders.map(() => 1);
  // SMILES fixes bond orders but not aromaticity, SMARTS mostly the reverse, and a Kekulé ring neither.
  addPaths(sink, links, { atoms: byElement, bonds: byOrder, longest: 5, counted: 1 });
  addPaths(sink, links, { atoms: byAromaticity, bonds: anyOrder, longest: 4, counted: 0 });
  addPaths(sink, links, { atoms: byElement, bonds: anyOrder, longest: 2, counted: -1 });
  // Two families over parts of the graph: atoms that have hydrogens, and saturated carbon chains.
  const withHydrogen = elements.map((element, atom) => label(hydrogenated[atom] ? element : UNKNOWN, 0x5000));
  addPaths(sink, links, { atoms: withHydrogen, bonds: byOrder, longest: 2, counted: -1 });
  const carbons = elements.map((element) => label(element === 6 ? element : UNKNOWN, 0x6000));
  const singles = orders.map((order) => (order === ORDER.single ? 1 : UNKNOWN));
  addPaths(sink, links, { atoms: carbons, bonds: singles, longest: 9, counted: -1 });
  addBranches(sink, links, byElement, byOrder);
  addCycles(sink, graph.cycles, byElement, byOrder);
  return sink.steps > 0;
}

const COUNTS = new Uint8Array(4096);

interface Sink {
  bits: Uint8Array;
  counts: Uint8Array;
  steps: number;
  visited: boolean[];
}

function add({ bits }: Sink, hash: number): void {
  setBit(bits, bitOf(hash));
}

export function setBit(bits: Uint8Array, bit: number): void {
  bits[bit >> 3] = (bits[bit >> 3] ?? 0) | (1 << (bit & 7));
}

/** Features that share a counter only raise each other's count, in the molecule at least as much as in the query. */
function addCounted(sink: Sink, hash: number): void {
  add(sink, hash);
  const counter = mix(hash, 1) >>> 20;
  const count = min((sink.counts[counter] ?? 0) + 1, 31);
  sink.counts[counter] = count;
  if ((REPEATS >> count) & 1) add(sink, mix(counter << 8, count));
}

interface PathFamily {
  atoms: readonly number[];
  bonds: readonly number[];
  /** In bonds. */
  longest: number;
  /** The longest paths whose repeats are counted. */
  counted: number;
}

function addPaths(sink: Sink, links: Links, { atoms, bonds, longest, counted }: PathFamily): void {
  const { visited } = sink;
  // The path is hashed in both directions, and the smaller hash stands for it.
  function walk(start: number, atom: number, length: number, forward: number, backward: number, power: number): void {
    if (atom >= start) (length <= counted ? addCounted : add)(sink, min(forward, backward));
    if (length === longest) return;
    visited[atom] = true;
    for (const link of links[atom] ?? []) {
      const bond = bonds[link.bond] ?? UNKNOWN;
      const next = atoms[link.atom] ?? UNKNOWN;
      if (--sink.steps <= 0) break;
      if (visited[link.atom] || bond === UNKNOWN || next === UNKNOWN) continue;
      const bondPower = imul(power, MULTIPLIER);
      const atomPower = imul(bondPower, MULTIPLIER);
      walk(
        start,
        link.atom,
        length + 1,
        (imul(imul(forward, MULTIPLIER) + bond, MULTIPLIER) + next) | 0,
        (backward + imul(bond, bondPower) + imul(next, atomPower)) | 0,
        atomPower,
      );
    }
    visited[atom] = false;
  }
  atoms.forEach((label, atom) => {
    if (label !== UNKNOWN) walk(atom, atom, 0, label, label, 1);
  });
}

/** Every atom with three of its neighbours. */
function addBranches(sink: Sink, links: Links, atoms: readonly number[], bonds: readonly number[]): void {
  links.forEach((around, atom) => {
    const centre = item(atoms, atom);
    if (around.length < 3 || centre === UNKNOWN) return;
    const arms = around
      .filter((link) => atoms[link.atom] !== UNKNOWN && bonds[link.bond] !== UNKNOWN)
      .map((link) => mix(item(atoms, link.atom), item(bonds, link.bond)));
    for (let i = 2; i < arms.length; i++) {
      for (let j = 1; j < i; j++) {
        for (let k = 0; k < j && --sink.steps > 0; k++) {
          add(sink, mix(centre, (item(arms, i) + item(arms, j) + item(arms, k)) | 0));
        }
      }
    }
  });
}

/** Every short cycle: by its size, with its elements, and with its bond orders too. */
function addCycles(sink: Sink, cycles: readonly Cycle[], atoms: readonly number[], bonds: readonly number[]): void {
  // Labels are summed, so that it does not matter where a cycle starts.
  const sumOf = (labels: readonly number[], members: readonly number[]): number =>
    members.reduce((sum, member) => {
      const label = labels[member] ?? UNKNOWN;
      return sum === UNKNOWN || label === UNKNOWN ? UNKNOWN : (sum + label) & 0x3fffffff;
    }, 0);
  for (const cycle of cycles) {
    const size = cycle.atoms.length;
    const elements = sumOf(atoms, cycle.atoms);
    const orders = sumOf(bonds, cycle.bonds);
    addCounted(sink, mix(0x4000, size));
    if (elements !== UNKNOWN) add(sink, mix(elements, size));
    if (elements !== UNKNOWN && orders !== UNKNOWN) addCounted(sink, mix(mix(elements, size), orders));
  }
}

export function bitsOf(bitmap: Uint8Array): number[] {
  const bits: number[] = [];
  for (let i = 0; i < bitmap.length; i += 4) {
    let word =
      (bitmap[i] ?? 0) | ((bitmap[i + 1] ?? 0) << 8) | ((bitmap[i + 2] ?? 0) << 16) | ((bitmap[i + 3] ?? 0) << 24);
    for (; word !== 0; word &= word - 1) bits.push(i * 8 + 31 - clz32(word & -word));
  }
  return bits;
}

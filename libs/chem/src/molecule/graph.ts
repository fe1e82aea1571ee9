import type { Mol } from "@rdkit/rdkit";
import { at } from "../drawing/drawing.js";
import type { Toolkit } from "./toolkit.js";

/** One molecule of RDKit's JSON, which leaves out default values: carbon, a single bond, zero. */
export interface Graph {
  atoms: GraphAtom[];
  /** In Kekulé form. */
  bonds: GraphBond[];
  stereoGroups?: { type: "abs" | "and" | "or"; atoms?: number[]; bonds?: number[] }[];
  substanceGroups?: { properties: Record<string, unknown>; atoms?: number[]; bonds?: number[] }[];
  extensions: Extension[];
}

export interface GraphAtom {
  z?: number;
  impHs?: number;
  chg?: number;
  nRad?: number;
  isotope?: number;
  /** "cw" or "ccw", seen along the atom's first bond. */
  stereo?: string;
}

export interface GraphBond {
  atoms: [number, number];
  bo?: number;
  /** "cis" or "trans" between the `stereoAtoms`, "either", or "atrop_cw" or "atrop_ccw". */
  stereo?: string;
  stereoAtoms?: number[];
}

interface Extension {
  name: string;
  aromaticAtoms?: number[];
  aromaticBonds?: number[];
  /** Each in order around the ring. */
  atomRings?: number[][];
  atomQueries?: { descr?: string; type?: string }[];
  bondQueries?: { descr?: string }[];
}

const HEADER = {
  rdkitjson: { version: 12 },
  defaults: {
    atom: { z: 6, impHs: 0, chg: 0, nRad: 0, isotope: 0, stereo: "unspecified" },
    bond: { bo: 1, stereo: "unspecified" },
  },
};

export function graphOf(mol: Mol): Graph {
  return at((JSON.parse(mol.get_json()) as { molecules: Graph[] }).molecules, 0);
}

/** A molecule of just these parts: no coordinates, maps or labels. It is the way to edit one, as RDKit's JS has no other. */
export function molOf(
  toolkit: Toolkit,
  { atoms, bonds, stereoGroups, substanceGroups }: Omit<Graph, "extensions">,
): Mol {
  const groups = substanceGroups?.map((group) => ({ ...group, brackets: undefined, cstates: undefined }));
  const molecule = { atoms, bonds, stereoGroups, substanceGroups: groups };
  return toolkit.parse(JSON.stringify({ ...HEADER, molecules: [molecule] }));
}

export function perceived({ extensions }: Graph): Required<Omit<Extension, "name">> {
  const none = { aromaticAtoms: [], aromaticBonds: [], atomRings: [], atomQueries: [], bondQueries: [] };
  return extensions.reduce<Required<Omit<Extension, "name">>>((all, extension) => ({ ...all, ...extension }), none);
}

/** For each atom, the atoms at the other end of its bonds, in the order of the bonds. */
export function neighboursOf({ atoms, bonds }: Pick<Graph, "atoms" | "bonds">): number[][] {
  const lists = atoms.map((): number[] => []);
  for (const {
    atoms: [from, to],
  } of bonds) {
    lists[from]?.push(to);
    lists[to]?.push(from);
  }
  return lists;
}

export function hasGeometry({ stereo }: GraphBond): boolean {
  return stereo === "cis" || stereo === "trans";
}

export function isAxis({ stereo }: GraphBond): boolean {
  return stereo?.startsWith("atrop") ?? false;
}

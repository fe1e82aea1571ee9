import type { Mol } from "@rdkit/rdkit";
import { encodeEntry, encodeProbe, MORGAN_BITS } from "./entry-format.js";
import { PROPERTY } from "./molecule/atom-types.js";
import { orderOf } from "./molecule/bond-kinds.js";
import { graphOf, TYPE_SHIFT } from "./molecule/graph.js";
import { type PickledMolecule, unpickle } from "./molecule/pickle.js";
import { item } from "./molecule/topology.js";
import { addGraphFeatures, atomFeatures, bitsOf, SCREEN_BITS, setBit } from "./screen/features.js";

export { ENTRY_VERSION } from "./entry-format.js";
export { type PickledMolecule, unpickle };

const MORGAN = JSON.stringify({ radius: 2, nBits: MORGAN_BITS });

/** All that the index needs of a sanitised molecule, as bytes that can be stored and loaded without RDKit. */
export function indexEntry(mol: Mol, molecule: PickledMolecule = unpickle(mol)): Uint8Array {
  const graph = graphOf(molecule);
  const screen = new Uint8Array(SCREEN_BITS / 8);
  const labelled = {
    links: graph.links,
    elements: molecule.atoms.map((atom) => atom.element),
    aromatic: molecule.atoms.map((atom) => Number(atom.aromatic)),
    hydrogenated: graph.offsets.map((offset) => {
      const type = item(graph.types, item(graph.words, offset) >>> TYPE_SHIFT);
      return item(type, PROPERTY.hydrogens) > 0;
    }),
    orders: molecule.bonds.map((bond) => orderOf(bond.type)),
    cycles: graph.cycles.cycles,
  };
  // A bond of unspecified order matches every bond of a SMILES query, which no one label can stand for.
  const screenable = graph.cycles.complete && molecule.bonds.every((bond) => bond.type !== 0);
  if (!screenable || !addGraphFeatures(labelled, screen)) screen.fill(255);
  for (const type of graph.types) for (const bit of atomFeatures(type)) setBit(screen, bit);
  return encodeEntry(graph, screen, bitsOf(morganOf(mol)));
}

/** A cheaper stand-in for `indexEntry` as the query of a similarity search. It cannot be put in the index. */
export function similarityProbe(mol: Mol): Uint8Array {
  return encodeProbe(morganOf(mol));
}

function morganOf(mol: Mol): Uint8Array {
  return mol.get_morgan_fp_as_uint8array(MORGAN) as Uint8Array;
}

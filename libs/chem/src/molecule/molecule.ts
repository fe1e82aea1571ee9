import type { Mol } from "@rdkit/rdkit";
import type { Sketch } from "../molfile/sketch.js";
import { graphOf, type Graph } from "./graph.js";
import type { Toolkit } from "./toolkit.js";

/** A structure in a form that RDKit reads: a molblock with its sketch, or a CXSMILES. */
export interface Input {
  text: string;
  sketch?: Sketch;
}

export interface Molecule {
  input: Input;
  /** Without the hydrogens that can be implicit. */
  mol: Mol;
  graph: Graph;
}

export function moleculeOf(toolkit: Toolkit, input: Input): Molecule {
  const mol = toolkit.parse(input.text);
  return { input, mol, graph: graphOf(mol) };
}

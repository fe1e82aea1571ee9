import type { Mol } from "@rdkit/rdkit";
import { cdxmlEntries } from "../files/cdxml.js";
import { detectFormat } from "../files/detect.js";
import { REACTION, UNRECOGNISED } from "../files/record.js";
import { sdfEntries } from "../files/sdf.js";
import { withLineFeeds } from "../files/split.js";
import { moleculeElements } from "../files/xml-molecules.js";
import { sketchOf, type Sketch } from "../molfile/sketch.js";
import { writeV3000 } from "../molfile/write-v3000.js";
import { readMrv } from "../mrv/read.js";
import { ChemistryError, tooManyAtoms } from "../outcome.js";
import { serialise } from "../xml.js";
import { graphOf, type Graph } from "./graph.js";
import { smilesFromInchi } from "./inchi.js";
import type { Indigo } from "./indigo.js";
import { checkedSmiles } from "./line-notation.js";
import { checkLabels, checkOneCompound } from "./one-compound.js";
import { lacksCoordinates, withParities } from "./parities.js";
import type { Toolkit } from "./toolkit.js";

export interface Reader {
  toolkit: Toolkit;
  /** Loads Indigo the first time. */
  indigo(): Promise<Indigo>;
  maxAtoms: number;
}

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

/** Indigo's CML reader passes over these without a word, and they carry stereo and bonds. */
const MARVIN_CONVENTIONS = /\smrv[A-Z]\w*=|\sconvention="(?:MDL|cxn:)|\sdictRef="cml:[WH]"|\ssgroupRef=/;

/** Reads one compound in any input format. */
export async function readMolecule(reader: Reader, source: string, isSmarts = false): Promise<Molecule> {
  const input = await inputOf(reader, source, isSmarts);
  if (input.sketch) checkLabels(input.sketch);
  const mol = parseInput(reader.toolkit, input, false);
  const graph = graphOf(mol);
  checkOneCompound(mol, graph, input.text);
  return { input, mol, graph };
}

export function parseInput(toolkit: Toolkit, { text, sketch }: Input, keepHydrogens: boolean): Mol {
  if (!sketch || !lacksCoordinates(sketch)) return toolkit.parse(text, { keepHydrogens });
  const mol = withParities(toolkit, toolkit.parse(text, { keepHydrogens: true }), sketch);
  if (!keepHydrogens) mol.remove_hs_in_place();
  return mol;
}

export async function inputOf(reader: Reader, source: string, isSmarts = false): Promise<Input> {
  const { toolkit, maxAtoms } = reader;
  const text = withLineFeeds(source);
  const format = detectFormat(text);
  const table = (molblock: string, sketch = sketchOf(molblock)): Input => {
    if (sketch.atoms.length > maxAtoms) throw tooManyAtoms(sketch.atoms.length, maxAtoms);
    return { text: molblock, sketch };
  };
  switch (format) {
    case "smiles":
      return { text: checkedSmiles(text, maxAtoms, isSmarts) };
    case "inchi":
      return { text: checkedSmiles(smilesFromInchi(toolkit, await reader.indigo(), text), maxAtoms) };
    case "sdf":
      return table(only(sdfEntries(text)).source);
    case "cdxml": {
      const { source: fragment } = only(cdxmlEntries(text));
      return table((await reader.indigo())(fragment, format));
    }
    case "cml":
    case "mrv": {
      const molecule = only(moleculeElements(text));
      const cml = format === "cml" ? `<cml>${serialise(molecule)}</cml>` : undefined;
      if (cml && !MARVIN_CONVENTIONS.test(cml)) return table((await reader.indigo())(cml, "cml"));
      const drawing = readMrv(molecule, maxAtoms);
      return table(writeV3000(drawing), drawing);
    }
    case "rxn":
      throw new ChemistryError(REACTION);
    case "unknown":
      throw new ChemistryError(UNRECOGNISED);
  }
}

function only<T extends object>(entries: Iterable<T | { error: string }>): Exclude<T, { error: string }> {
  const [first = { error: UNRECOGNISED }, ...others] = entries;
  if ("error" in first && others.every((other) => "error" in other)) throw new ChemistryError(first.error);
  const damage = others.length === 1 ? others.find((other) => "error" in other) : undefined;
  if (damage) throw new ChemistryError(damage.error);
  if (others.length > 0)
    throw new ChemistryError(`The text holds ${others.length + 1} records, where one structure is expected.`);
  return first as Exclude<T, { error: string }>;
}

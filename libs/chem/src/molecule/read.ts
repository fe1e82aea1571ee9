import { cdxmlEntries } from "../files/cdxml.js";
import { detectFormat } from "../files/detect.js";
import { REACTION, UNRECOGNISED } from "../files/record.js";
import { sdfEntries } from "../files/sdf.js";
import { withLineFeeds } from "../files/split.js";
import { moleculeElements } from "../files/xml-molecules.js";
import { sketchOf } from "../molfile/sketch.js";
import { writeV3000 } from "../molfile/write-v3000.js";
import { readCml, suitsIndigo } from "../mrv/cml.js";
import { readMrv } from "../mrv/read.js";
import { ChemistryError, tooManyAtoms } from "../outcome.js";
import { serialise } from "../xml.js";
import { smilesFromInchi } from "./inchi.js";
import type { Indigo } from "./indigo.js";
import { checkedSmiles } from "./line-notation.js";
import { moleculeOf, type Input, type Molecule } from "./molecule.js";
import { checkLabels, checkOneCompound } from "./one-compound.js";
import { lacksCoordinates, smilesFromParities } from "./parities.js";
import type { Toolkit } from "./toolkit.js";

export interface Reader {
  toolkit: Toolkit;
  /** Loads Indigo the first time. */
  indigo(): Promise<Indigo>;
  maxAtoms: number;
}

/** Refuses an input that is not one compound. */
export function compoundOf(toolkit: Toolkit, input: Input): Molecule {
  if (input.sketch) checkLabels(input.sketch);
  const molecule = moleculeOf(toolkit, input);
  checkOneCompound(molecule);
  if (!input.sketch || !lacksCoordinates(input.sketch)) return molecule;
  return moleculeOf(toolkit, { text: smilesFromParities(toolkit, input.text, input.sketch) });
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
    case "cml": {
      const molecule = only(moleculeElements(text));
      const cml = `<cml>${serialise(molecule)}</cml>`;
      if (suitsIndigo(cml, molecule)) return table((await reader.indigo())(cml, format));
      const drawing = readCml(molecule, maxAtoms);
      return table(writeV3000(drawing), drawing);
    }
    case "mrv": {
      const drawing = readMrv(only(moleculeElements(text)), maxAtoms);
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

import type { Drawing } from "../drawing/drawing.js";
import type { Format } from "../format.js";
import { isSameStructure } from "../molecule/identity.js";
import { inchiKeyOf, inchiOf } from "../molecule/inchi.js";
import { moleculeOf, type Molecule } from "../molecule/molecule.js";
import { inputOf, type Reader } from "../molecule/read.js";
import type { Toolkit } from "../molecule/toolkit.js";
import { beyondV2000, writeV2000 } from "../molfile/write-v2000.js";
import { writeV3000 } from "../molfile/write-v3000.js";
import { foldMultiples } from "../mrv/multiples.js";
import { writeCml, writeMrv } from "../mrv/write.js";
import { ChemistryError } from "../outcome.js";
import { depict } from "./depict.js";
import { inventsGeometry, isPlain, layouts, withoutCoordinates } from "./layouts.js";
import { cxsmiles, smarts, smiles } from "./line-notations.js";

export async function write(reader: Reader, given: Molecule, format: Format): Promise<string> {
  const { toolkit } = reader;
  const molecule = format.stereoGroups || !given.graph.stereoGroups ? given : withoutStereoGroups(toolkit, given);
  switch (format.name) {
    case "smiles":
      return smiles(given, format);
    case "smarts":
    case "cxsmarts":
      return smarts(molecule, format);
    case "inchi":
      return inchiOf(toolkit, given) || noInchi(given);
    case "inchikey":
      return inchiKeyOf(toolkit, inchiOf(toolkit, given)) ?? noInchi(given);
    case "svg":
      return depict(toolkit, molecule, {}, format);
    case "cxsmiles":
      for (const text of cxsmiles(toolkit, molecule, format)) if (await readsBack(reader, text, molecule)) return text;
      break;
    default:
      for (const layout of layouts(toolkit, molecule, format)) {
        const drawing = inventsGeometry(toolkit, layout, molecule) ? withoutCoordinates(layout) : layout;
        for (const text of drawnTexts(drawing, format)) {
          if (isPlain(drawing, molecule) || (await readsBack(reader, text, molecule))) return text;
        }
      }
  }
  throw new ChemistryError(
    `The format ${format.key} cannot hold this compound: it would be read back as a different one.`,
  );
}

function* drawnTexts(drawing: Drawing, format: Format): Generator<string> {
  if (format.name === "mrv" || format.name === "cml") {
    const writeXml = format.name === "mrv" ? writeMrv : writeCml;
    if (format.name === "cml" && drawing.atoms.some(({ stereoGroup = "abs" }) => stereoGroup !== "abs")) {
      throw new ChemistryError("CML cannot hold enhanced stereo groups. Ask for mrv, or leave them out with cml:-e.");
    }
    const plainGroups = drawing.sgroups.filter(({ type }) => type !== "MUL");
    if (format.name === "mrv" && plainGroups.length < drawing.sgroups.length) yield writeXml(foldMultiples(drawing));
    yield writeXml({ ...drawing, sgroups: plainGroups });
    return;
  }
  const obstacle = beyondV2000(drawing);
  if (obstacle && format.molfileVersion === "V2")
    throw new ChemistryError(`A V2000 molfile cannot hold ${obstacle}. Ask for ${format.name}:V3.`);
  const end = format.name === "sdf" ? "$$$$\n" : "";
  if (!obstacle && format.molfileVersion !== "V3") yield writeV2000(drawing) + end;
  if (format.molfileVersion !== "V2") yield writeV3000(drawing) + end;
}

async function readsBack(reader: Reader, text: string, molecule: Molecule): Promise<boolean> {
  try {
    const input = await inputOf({ ...reader, maxAtoms: Infinity }, text);
    return isSameStructure(reader.toolkit, molecule, moleculeOf(reader.toolkit, input));
  } catch (error) {
    if (error instanceof ChemistryError) return false;
    throw error;
  }
}

/** The isomer that was drawn, as if it had no groups. */
function withoutStereoGroups(toolkit: Toolkit, { input: { text, sketch } }: Molecule): Molecule {
  const ungrouped = sketch
    ? text.replace(/^M {2}V30 MDLV30\/STE(?:.*-\n)*.*\n/gm, "")
    : text
        .replace(/(?<=[|,])(?:a|[o&]\d+):\d+(?:,\d+)*,?/g, "")
        .replace(/,\|$/, "|")
        .replace(/ \|\|$/, "");
  return moleculeOf(toolkit, { text: ungrouped, sketch });
}

function noInchi({ graph }: Molecule): never {
  const cause = graph.atoms.some(({ z }) => z === 0)
    ? "an atom of no element (*)"
    : graph.bonds.some(({ bo = 1 }) => bo > 3 || bo === 0)
      ? "a coordinate bond"
      : graph.atoms.length > 1023
        ? "more than 1023 atoms"
        : "an atom or a bond that InChI does not know";
  throw new ChemistryError(`The compound has no InChI, because it has ${cause}.`);
}

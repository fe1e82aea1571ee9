import type { Mol } from "@rdkit/rdkit";
import type { Drawing } from "../drawing/drawing.js";
import type { Format } from "../format.js";
import { graphOf, isAxis } from "../molecule/graph.js";
import { isSameStructure } from "../molecule/identity.js";
import { inchiKeyOf } from "../molecule/inchi.js";
import { inputOf, parseInput, type Molecule, type Reader } from "../molecule/read.js";
import type { Toolkit } from "../molecule/toolkit.js";
import { beyondV2000, writeV2000 } from "../molfile/write-v2000.js";
import { writeV3000 } from "../molfile/write-v3000.js";
import { foldMultiples } from "../mrv/multiples.js";
import { writeCml, writeMrv } from "../mrv/write.js";
import { ChemistryError } from "../outcome.js";
import { depict } from "./depict.js";
import { isPlain, layouts } from "./layouts.js";

const CX_FIELDS = [
  "ATOM_LABELS",
  "MOLFILE_VALUES",
  "RADICALS",
  "ENHANCEDSTEREO",
  "SGROUPS",
  "POLYMER",
  "BOND_ATROPISOMER",
  "COORDINATE_BONDS",
  "HYDROGEN_BONDS",
  "ZERO_BONDS",
];

export async function write(reader: Reader, given: Molecule, format: Format): Promise<string> {
  const { toolkit } = reader;
  const molecule = format.stereoGroups || !given.graph.stereoGroups ? given : withoutStereoGroups(toolkit, given);
  switch (format.name) {
    case "smiles":
      return styled(given, format).get_smiles(JSON.stringify({ doKekule: format.rings === "kekule" }));
    case "smarts":
      return styled(given, format).get_smarts();
    case "cxsmarts":
      return styled(molecule, format).get_cxsmarts();
    case "inchi":
      return given.mol.get_inchi() || noInchi(given);
    case "inchikey":
      return inchiKeyOf(toolkit, given.mol) ?? noInchi(given);
    case "svg":
      return depict(toolkit, molecule, {}, format);
    case "cxsmiles":
      for (const text of cxsmiles(toolkit, molecule, format)) if (await readsBack(reader, text, molecule)) return text;
      break;
    default:
      for (const drawing of layouts(toolkit, molecule, format)) {
        for (const text of drawnTexts(drawing, format)) {
          if (isPlain(drawing, molecule) || (await readsBack(reader, text, molecule))) return text;
        }
      }
  }
  throw new ChemistryError(
    `The format ${format.key} cannot hold this compound: it would be read back as a different one.`,
  );
}

function styled({ mol }: Molecule, { name, rings, hydrogens }: Format): Mol {
  if (hydrogens === "add") mol.add_hs_in_place();
  if (rings === "kekule" && name.endsWith("smarts")) mol.convert_to_kekule_form();
  return mol;
}

function* cxsmiles(toolkit: Toolkit, molecule: Molecule, format: Format): Generator<string> {
  const mol = parseInput(toolkit, molecule.input, false);
  if (format.hydrogens === "add") mol.add_hs_in_place();
  const withFields = (fields: string[]): string =>
    mol.get_cxsmiles(
      JSON.stringify({
        doKekule: format.rings === "kekule",
        ...Object.fromEntries(fields.map((field) => [`CX_${field}`, true])),
      }),
    );
  const drawn = [...CX_FIELDS, "COORDS", "BOND_CFG"];
  if (mol.has_coords() && !format.unique) yield withFields(drawn);
  yield withFields(CX_FIELDS);
  // The wedge of a chiral axis does not always have one meaning without coordinates.
  if (mol.has_coords() && molecule.graph.bonds.some(isAxis)) yield withFields(drawn);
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
    const mol = parseInput(reader.toolkit, await inputOf({ ...reader, maxAtoms: Infinity }, text), false);
    return isSameStructure(reader.toolkit, molecule, { mol, graph: graphOf(mol) });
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
  const input = { text: ungrouped, sketch };
  const mol = parseInput(toolkit, input, false);
  return { input, mol, graph: graphOf(mol) };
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

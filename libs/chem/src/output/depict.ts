import { matchedParts, QueryError } from "@retort/search/query";

import { BOND } from "../drawing/drawing.js";
import { isSameStructure, openGroups } from "../molecule/identity.js";
import { moleculeOf, type Molecule } from "../molecule/molecule.js";
import type { Toolkit } from "../molecule/toolkit.js";
import { oneLine } from "../molfile/conventions.js";
import { writeV3000 } from "../molfile/write-v3000.js";
import { ChemistryError } from "../outcome.js";
import type { DepictOptions } from "../tasks.js";
import { isPlain, layouts, type Style } from "./layouts.js";

const LOOK = {
  clearBackground: false,
  bondLineWidth: 1.5,
  fixedBondLength: 34,
  padding: 0.04,
  minFontSize: 9,
  maxFontSize: 18,
  annotationFontScale: 0.7,
  additionalAtomLabelPadding: 0.08,
  singleColourWedgeBonds: true,
  useMolBlockWedging: true,
  addChiralHs: false,
  highlightColour: [1, 0.82, 0.35],
  // Darker than RDKit's, whose yellow sulfur and pale halogens cannot be read on white.
  atomColourPalette: {
    [-1]: [0.1, 0.1, 0.1],
    7: [0.13, 0.25, 0.8],
    8: [0.82, 0.13, 0.13],
    9: [0.05, 0.55, 0.55],
    15: [0.8, 0.4, 0],
    16: [0.65, 0.52, 0],
    17: [0.1, 0.55, 0.15],
    35: [0.55, 0.27, 0.1],
    53: [0.5, 0.15, 0.65],
  },
};
const MAX_SIDE = 4096;

/** An SVG. RDKit draws text as outlines, so nothing that a user wrote reaches it as markup. */
export function depict(
  toolkit: Toolkit,
  molecule: Molecule,
  { width = 400, height = 300, highlight }: DepictOptions,
  { hydrogens }: Pick<Style, "hydrogens"> = { hydrogens: "as-drawn" },
): string {
  if (![width, height].every((side) => Number.isInteger(side) && side >= 16 && side <= MAX_SIDE)) {
    throw new ChemistryError(
      `A picture cannot be ${width} by ${height}: each side is a whole number from 16 to ${MAX_SIDE}.`,
    );
  }
  let parts = {};
  try {
    if (highlight) parts = matchedParts(toolkit.rdkit, molecule.mol, highlight);
  } catch (error) {
    throw error instanceof QueryError ? new ChemistryError(error.message) : error;
  }
  // The match numbers the atoms without drawn hydrogens.
  const hasHydrogens = molecule.input.sketch?.atoms.length !== molecule.graph.atoms.length;
  const is3D = molecule.mol.has_coords() === 3;
  // The copies of a multiple group lie on top of each other.
  const isStacked = molecule.graph.substanceGroups?.some(({ properties }) => properties["TYPE"] === "MUL") ?? false;
  const style: Style = {
    rings: "kekule",
    hydrogens: (highlight && hasHydrogens) || (is3D && hydrogens === "as-drawn") ? "remove" : hydrogens,
    redraw: is3D || isStacked,
  };
  const { molblock, aliases } = bestLayout(toolkit, molecule, style);
  const svg = toolkit.parse(molblock, { keepHydrogens: true }).get_svg_with_highlights(
    JSON.stringify({
      ...LOOK,
      ...parts,
      width,
      height,
      atomLabels: aliases,
      addStereoAnnotation: openGroups(molecule.graph).length > 0,
    }),
  );
  if (!svg.includes("<svg")) throw new ChemistryError("The structure cannot be drawn.");
  return svg.slice(svg.indexOf("<svg"));
}

/** Where no layout shows all of the stereo, a picture without wedges is incomplete, and one with them could be false. */
function bestLayout(
  toolkit: Toolkit,
  molecule: Molecule,
  style: Style,
): { molblock: string; aliases: Record<number, string> } {
  let fallback;
  for (const layout of layouts(toolkit, molecule, style)) {
    const drawing = { ...layout, sgroups: layout.sgroups.filter(({ type }) => type !== "MUL") };
    const aliases = Object.fromEntries(
      drawing.atoms.flatMap(({ alias }, index) => (alias ? [[index, oneLine(alias)]] : [])),
    );
    const molblock = writeV3000(drawing);
    if (isPlain(drawing, molecule)) return { molblock, aliases };

    if (isSameStructure(toolkit, molecule, moleculeOf(toolkit, { text: molblock, sketch: drawing })))
      return { molblock, aliases };
    const bonds = drawing.bonds.map((bond, index) => ({
      ...bond,
      stereo: molecule.graph.bonds[index]?.stereo && bond.type === BOND.double ? ("either" as const) : undefined,
    }));
    fallback ??= { molblock: writeV3000({ ...drawing, bonds }), aliases };
  }
  if (!fallback) throw new ChemistryError("The structure cannot be drawn.");
  return fallback;
}

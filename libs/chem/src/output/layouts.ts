import type { Mol } from "@rdkit/rdkit";
import { at, BOND, bondsByAtom, type Atom, type Bond, type Drawing, type Sgroup } from "../drawing/drawing.js";
import type { Format } from "../format.js";
import { graphOf, hasGeometry, neighboursOf, perceived, type Graph } from "../molecule/graph.js";

import { inchiOf } from "../molecule/inchi.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Toolkit } from "../molecule/toolkit.js";
import { readV3000 } from "../molfile/read-v3000.js";
import type { Sketch } from "../molfile/sketch.js";
import { writeV3000 } from "../molfile/write-v3000.js";

export type Style = Pick<Format, "rings" | "hydrogens"> & { redraw?: boolean };

/**
 * Drawings of a molecule, best first: the chemist's own, then with RDKit's wedges, then with new coordinates. A layout
 * can fail to show the stereo of a cage or a macrocycle, so the caller takes the first that reads back right.
 */
export function* layouts(toolkit: Toolkit, molecule: Molecule, style: Style): Generator<Drawing> {
  const { input } = molecule;
  const keepsAtoms = style.hydrogens !== "remove" && (input.sketch !== undefined || /\[H[\]:]|#1\]/.test(input.text));
  const isAsRead = !keepsAtoms && style.hydrogens !== "add";
  const mol = isAsRead ? molecule.mol : toolkit.parse(input.text, { keepHydrogens: keepsAtoms });
  if (style.hydrogens === "add") mol.add_hs_in_place();
  const graph = isAsRead ? molecule.graph : graphOf(mol);
  const sketch = keepsAtoms ? input.sketch : undefined;
  const crossed = (drawing: Drawing): Drawing =>
    withCrossedBonds(toolkit, drawing, graph, () => inchiOf(toolkit, molecule));

  if (mol.has_coords() && !style.redraw) {
    const drawing = drawingOf(mol, graph, sketch, style);
    if (sketch) yield crossed(withMarksOf(sketch, drawing));
    yield crossed(drawing);
  }
  // Turning a drawing crashes RDKit unless it has a bond, and two atoms other than hydrogen, to go by.
  const hasAxis = graph.bonds.length > 0 && graph.atoms.filter(({ z }) => z !== 1).length > 1;
  for (const useCoordGen of [false, true]) {
    // On a copy: new coordinates can change the molecule's own chiral axes, and it is what drawings are checked against.
    const laidOut = toolkit.copy(mol);
    laidOut.set_new_coords(useCoordGen);
    // The long axis lies flat, as chemists draw it. CoordGen draws bonds of length 1, and RDKit of 1.5.
    if (hasAxis || useCoordGen) laidOut.normalize_depiction(hasAxis ? 1 : 0, useCoordGen ? 1.5 : 1);
    if (hasAxis) laidOut.straighten_depiction(true);
    const drawing = drawingOf(laidOut, graph, sketch, style);
    const sgroups = drawing.sgroups.map((group) => ({ ...group, brackets: [] }));
    yield crossed({ ...drawing, sgroups });
  }
}

function drawingOf(mol: Mol, graph: Graph, sketch: Sketch | undefined, { rings, hydrogens }: Style): Drawing {
  const drawing = readV3000(mol.get_v3Kmolblock());
  const { aromaticAtoms, aromaticBonds } = perceived(graph);
  const drawnOrders = aromaticBonds.map((index) => sketch?.bonds[index]?.type ?? BOND.aromatic);
  const keepsOrders = drawnOrders.every((type) => type <= BOND.triple);
  for (const [place, index] of aromaticBonds.entries()) {
    if (rings === "aromatic") at(drawing.bonds, index).type = BOND.aromatic;
    else if (keepsOrders) at(drawing.bonds, index).type = at(drawnOrders, place);
  }

  const atoms = drawing.atoms.map(({ valence, ...atom }, index): Atom => {
    const { z, impHs = 0, nRad, chg, isotope } = at(graph.atoms, index);
    const isAromaticHetero =
      rings === "aromatic" && (z !== undefined || !!chg) && impHs > 0 && aromaticAtoms.includes(index);
    const count = z !== 0 && (valence !== undefined || nRad || isAromaticHetero) ? impHs : undefined;
    const star = z === 0 ? { symbol: "*", rgroup: undefined, isotope } : {};
    // RDKit counts a radical on every lone metal atom with an odd number of electrons, but does not write it.
    return {
      ...atom,
      ...star,
      hydrogens: count,
      unpairedElectrons: atom.unpairedElectrons && nRad,
      alias: sketch?.atoms[index]?.alias,
    };
  });
  const isAbsolute = (index: number): boolean => (at(atoms, index).stereoGroup ?? "abs") === "abs";
  const absolute =
    graph.atoms.some(({ stereo }, index) => stereo && isAbsolute(index)) ||
    drawing.bonds.some(({ stereo, from }) => (stereo === "wedge" || stereo === "hash") && isAbsolute(from));
  return {
    ...drawing,
    atoms,
    absolute,
    sgroups: hydrogens === "add" ? withTheirHydrogens(drawing.sgroups, graph) : drawing.sgroups,
  };
}

/** A hydrogen left outside its atom's brackets would count as a bond to the rest of the molecule. */
function withTheirHydrogens(sgroups: readonly Sgroup[], graph: Graph): Sgroup[] {
  const neighbours = neighboursOf(graph);
  const grow = (atoms: readonly number[]): number[] => [
    ...new Set(
      atoms.flatMap((atom) => [atom, ...at(neighbours, atom).filter((other) => at(graph.atoms, other).z === 1)]),
    ),
  ];
  return sgroups.map((group) =>
    group.data ? group : { ...group, atoms: grow(group.atoms), repeated: group.repeated && grow(group.repeated) },
  );
}

/** The chemist's wedges and wiggly bonds in place of RDKit's. */
function withMarksOf(sketch: Sketch, drawing: Drawing): Drawing {
  const bonds = drawing.bonds.map((bond, index): Bond => {
    const drawn = sketch.bonds[index];
    return drawn && bond.type < BOND.coordinate
      ? { ...bond, from: drawn.from, to: drawn.to, stereo: drawn.stereo }
      : bond;
  });
  return { ...drawing, bonds };
}

/** Coordinates make every double bond look cis or trans. RDKit crosses most of the unknown ones, and this the rest. */
function withCrossedBonds(toolkit: Toolkit, drawing: Drawing, graph: Graph, inchi: () => string): Drawing {
  const neighbours = neighboursOf(graph);
  const { atomRings } = perceived(graph);
  const atRisk = graph.bonds.flatMap((bond, index) => {
    const { type, stereo } = at(drawing.bonds, index);
    if (type !== BOND.double || stereo || hasGeometry(bond) || bond.atoms.some((end) => at(neighbours, end).length < 2))
      return [];
    return atomRings.some((ring) => ring.length < 8 && bond.atoms.every((end) => ring.includes(end))) ? [] : [index];
  });
  if (atRisk.length === 0) return drawing;
  const cross = (indexes: readonly number[]): Drawing => ({
    ...drawing,
    bonds: drawing.bonds.map((bond, index) => (indexes.includes(index) ? { ...bond, stereo: "either" } : bond)),
  });
  const readBack = (candidate: Drawing): Mol => toolkit.parse(writeV3000(candidate), { keepHydrogens: true });
  const { bonds: seen } = graphOf(readBack(drawing));
  const fewest = atRisk.filter((index) => hasGeometry(at(seen, index)));
  // InChI also finds geometry where RDKit finds none, as in a 4-substituted cyclohexylidene.
  const isEnough = fewest.length === atRisk.length || readBack(cross(fewest)).get_inchi() === inchi();
  return cross(isEnough ? fewest : atRisk);
}

/**
 * In a conjugated macrocycle InChI also reads geometry from bonds that are drawn single, which cannot be crossed. Where
 * there is no stereo to lose, a drawing without coordinates keeps the compound's InChI.
 */
export function inventsGeometry(toolkit: Toolkit, drawing: Drawing, molecule: Molecule): boolean {
  const { mol, graph } = molecule;
  if (mol.has_coords() || perceived(graph).atomRings.every((ring) => ring.length < 8) || hasStereo(graph)) return false;
  return toolkit.parse(writeV3000(drawing)).get_inchi() !== inchiOf(toolkit, molecule);
}

export function withoutCoordinates(drawing: Drawing): Drawing {
  return { ...drawing, atoms: drawing.atoms.map((atom) => ({ ...atom, x: 0, y: 0 })) };
}

function hasStereo({ atoms, bonds }: Graph): boolean {
  return atoms.some(({ stereo }) => stereo) || bonds.some(({ stereo = "either" }) => stereo !== "either");
}

/** Whether there is nothing that a drawing could get wrong, so that it need not be read back. */
export function isPlain(drawing: Drawing, { graph, mol }: Molecule): boolean {
  return (
    drawing.sgroups.length === 0 &&
    drawing.atoms.every(({ hydrogens, z, symbol }) => hydrogens === undefined && z === 0 && symbol !== "*") &&
    drawing.bonds.every(({ type, stereo = "either" }) => type <= BOND.triple && stereo === "either") &&
    !hasStereo(graph) &&
    // The graph does not show square-planar or octahedral stereo.
    (bondsByAtom(drawing).every((bonds) => bonds.length < 4) || !mol.get_smiles().includes("@"))
  );
}

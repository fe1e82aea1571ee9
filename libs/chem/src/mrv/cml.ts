import { at, bondsByAtom, otherEnd, type Atom, type Bond, type Drawing } from "../drawing/drawing.js";
import { childrenNamed, type XmlElement } from "../xml.js";
import { readMrv } from "./read.js";

const MARVIN_CONVENTIONS = /\s(?:mrv[A-Z]\w*=|sgroupRef=|convention="(?:MDL|cxn:)|dictRef="cml:[WH]")/;

/**
 * Indigo's CML reader passes without a word over Marvin's attributes, the parts of a salt, and the cis and trans marks
 * of a structure without coordinates. The MRV reader takes those files, since MRV is a dialect of CML.
 */
export function suitsIndigo(cml: string, molecule: XmlElement): boolean {
  const hasParts = childrenNamed(molecule, "molecule").some(({ attributes }) => attributes["role"] === undefined);
  return !hasParts && !MARVIN_CONVENTIONS.test(cml) && /\sx2="/.test(cml) && !/\sx3="/.test(cml);
}

/** CML's hydrogen count includes the hydrogens that are drawn, and MRV's does not. */
export function readCml(molecule: XmlElement, maxAtoms: number): Drawing {
  const drawing = readMrv(molecule, maxAtoms);
  const bonds = bondsByAtom(drawing);
  const atoms = drawing.atoms.map((atom, index) =>
    atom.hydrogens === undefined
      ? atom
      : { ...atom, hydrogens: Math.max(0, atom.hydrogens - drawnHydrogens(drawing.atoms, index, at(bonds, index))) },
  );
  return { ...drawing, atoms };
}

export function drawnHydrogens(atoms: readonly Atom[], index: number, bonds: readonly Bond[]): number {
  return bonds.filter((bond) => at(atoms, otherEnd(bond, index)).symbol === "H").length;
}

import { at, BOND, bondsByAtom, type Atom, type Bond, type Drawing, type Sgroup } from "../drawing/drawing.js";

const USUAL_VALENCE: Record<string, number> = { B: 3, C: 4, N: 3, Al: 3, Si: 4, P: 3, Ge: 4, As: 3, Sn: 4 };

/**
 * A molfile has no field for a hydrogen count. It says the same with a valence or, on an aromatic atom, whose valence
 * depends on the Kekulé form, with Marvin's MRV_IMPLICIT_H data group.
 */
export function withMolfileHydrogens(drawing: Drawing): Drawing {
  if (!drawing.atoms.some((atom) => atom.hydrogens !== undefined || (atom.unpairedElectrons ?? 0) > 2)) return drawing;
  const bonds = bondsByAtom(drawing);
  const sgroups = [...drawing.sgroups];
  const atoms = drawing.atoms.map((atom, index): Atom => {
    const { hydrogens, unpairedElectrons = 0 } = atom;
    if (at(bonds, index).some(({ type }) => type === BOND.aromatic)) {
      if (hydrogens) sgroups.push(dataGroup(index, "MRV_IMPLICIT_H", `IMPL_H${hydrogens}`));
      return atom;
    }
    if (atom.valence !== undefined) return atom;
    const drawn = drawnValence(at(bonds, index), index);
    if (hydrogens !== undefined) return { ...atom, valence: drawn + hydrogens };
    if (unpairedElectrons <= 2) return atom;
    return { ...atom, valence: Math.max(drawn, (USUAL_VALENCE[atom.symbol] ?? 0) - unpairedElectrons) };
  });
  return { ...drawing, atoms, sgroups };
}

/** As RDKit counts: a coordinate bond adds to its acceptor only. */
function drawnValence(bonds: readonly Bond[], atom: number): number {
  return bonds.reduce((sum, { type, to }) => {
    if (type <= BOND.triple) return sum + type;
    return sum + (type === BOND.coordinate && to === atom ? 1 : 0);
  }, 0);
}

export function dataGroup(atom: number, name: string, value: string): Sgroup {
  const shown = { units: "", position: { x: 0, y: 0 }, detached: true, relative: true };
  return { type: "DAT", atoms: [atom], brackets: [], data: { name, value, ...shown } };
}

/** 2 is a doublet and 3 a triplet. More electrons than those follow from the valence. */
export function radicalCode({ unpairedElectrons = 0 }: Atom): number {
  return [0, 2, 3, 2][unpairedElectrons] ?? 0;
}

export function header({ name, atoms }: Drawing): string[] {
  // A title that looks like a line of the format would end the record early in other readers.
  const title = oneLine(name)
    .replace(/^(?=\$|M {2}END|>|<)/, "_")
    .slice(0, 80)
    .toWellFormed();
  return [title, `  Retort            ${atoms.some(({ z }) => z !== 0) ? "3D" : "2D"}`, ""];
}

export function dataDisplay({ position, detached, relative, units }: NonNullable<Sgroup["data"]>): string {
  const flags = `${detached ? "D" : "A"}${relative ? "R" : "A"}${units ? "U" : " "}`;
  return `${fixed(position.x)}${fixed(position.y)}    ${flags}   ALL  0       0`;
}

export function fixed(value: number): string {
  return value.toFixed(4).replace("-0.0000", "0.0000").padStart(10);
}

export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

import {
  at,
  bondsByAtom,
  crossingBonds,
  showsStereo,
  withoutAtoms,
  type Bond,
  type Drawing,
  type Sgroup,
} from "../drawing/drawing.js";
import { ChemistryError, quote, tooManyAtoms } from "../outcome.js";

/** MRV holds one copy of a multiple group such as (CH2)5. A molfile holds all five, each on top of the first. */
export function unfoldMultiples(drawing: Drawing, maxAtoms: number): Drawing {
  const innermostFirst = drawing.sgroups
    .filter(({ type }) => type === "MUL")
    .sort((a, b) => a.atoms.length - b.atoms.length);
  for (const group of innermostFirst) unfold(drawing, group, maxAtoms);
  return drawing;
}

function unfold(drawing: Drawing, group: Sgroup, maxAtoms: number): void {
  const { atoms, bonds, sgroups } = drawing;
  const label = group.label?.trim() ?? "";
  if (!/^[1-9]\d*$/.test(label) || group.atoms.length === 0) {
    throw new ChemistryError(`A multiple group needs atoms and a whole number of copies, and one has ${quote(label)}.`);
  }
  const unit = [...new Set(group.atoms)];
  const total = atoms.length + unit.length * (Number(label) - 1);
  if (total > maxAtoms) throw tooManyAtoms(total, maxAtoms);
  group.repeated = unit;
  if (label === "1") return;

  const places = new Map(unit.map((atom, place) => [atom, place]));
  const inside = (atom: number): boolean => places.has(atom);
  const chain = chainEnds(drawing, unit);
  const innerBonds = bonds.filter(({ from, to }) => inside(from) && inside(to));
  const enclosing = sgroups.filter((other) => unit.every((atom) => other.atoms.includes(atom)));
  const enclosed = sgroups.filter(
    (other) => !enclosing.includes(other) && other.atoms.length > 0 && other.atoms.every(inside),
  );

  let tail = chain?.tail ?? 0;
  while (atoms.length < total) {
    const offset = atoms.length;
    const copy = (atom: number): number => offset + (places.get(atom) ?? 0);
    atoms.push(...unit.map((atom) => ({ ...at(atoms, atom) })));
    bonds.push(...innerBonds.map((bond) => ({ ...bond, from: copy(bond.from), to: copy(bond.to) })));
    sgroups.push(
      ...enclosed.map((other) => ({ ...other, atoms: other.atoms.map(copy), repeated: other.repeated?.map(copy) })),
    );
    for (const other of enclosing) other.atoms = [...other.atoms, ...unit.map(copy)];
    if (!chain) continue;
    bonds.push({ from: tail, to: copy(chain.head), type: chain.exit.type });
    tail = copy(chain.tail);
  }
  if (chain) chain.exit[inside(chain.exit.from) ? "from" : "to"] = tail;
}

/** Where one copy joins the next. Undefined for a group that stands alone, such as water of crystallisation. */
function chainEnds(drawing: Drawing, unit: readonly number[]): { head: number; tail: number; exit: Bond } | undefined {
  const [entry, exit, third] = crossingBonds(drawing.bonds, unit).map((index) => at(drawing.bonds, index));
  const bonds = bondsByAtom(drawing);
  const hasParity =
    unit.some((atom) => at(drawing.atoms, atom).parity) && drawing.atoms.every(({ x, y }) => x === 0 && y === 0);
  if (hasParity) throw new ChemistryError("A multiple group with stereocentres needs coordinates. Expand the group.");
  if (!entry) return undefined;
  if (!exit || third || entry.type !== exit.type) {
    throw new ChemistryError("A multiple group must have two like bonds to the rest of the molecule, or none.");
  }
  const inner = ({ from, to }: Bond): number => (unit.includes(from) ? from : to);
  if (showsStereo(bonds, inner(entry)) || showsStereo(bonds, inner(exit))) {
    throw new ChemistryError(
      "A multiple group has stereo where its copies join, which the drawing does not settle. Expand the group.",
    );
  }
  return { head: inner(entry), tail: inner(exit), exit };
}

/** The reverse. It takes the copies to be listed one after another, so its result must be checked by reading it back. */
export function foldMultiples(drawing: Drawing): Drawing {
  const [group] = drawing.sgroups
    .filter(({ atoms, repeated }) => repeated && repeated.length > 0 && repeated.length < atoms.length)
    .sort((a, b) => b.atoms.length - a.atoms.length);
  const unit = group?.repeated;
  if (!unit) return drawing;
  const copies = group.atoms.filter((atom) => !unit.includes(atom));
  const original = (atom: number): number =>
    copies.includes(atom) ? at(unit, copies.indexOf(atom) % unit.length) : atom;
  const crossing = crossingBonds(drawing.bonds, group.atoms);
  const bonds = drawing.bonds.map((bond, index) =>
    crossing.includes(index) ? { ...bond, from: original(bond.from), to: original(bond.to) } : bond,
  );
  return foldMultiples(withoutAtoms({ ...drawing, bonds }, new Set(copies)));
}

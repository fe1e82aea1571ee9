import {
  at,
  bondsByAtom,
  otherEnd,
  showsStereo,
  type Atom,
  type Drawing,
  type Point,
  type Sgroup,
} from "../drawing/drawing.js";
import { ChemistryError, quote } from "../outcome.js";

/** A contracted abbreviation: its bonds to the outside end at one R atom, the stand-in. */
export interface Abbreviation {
  group: Sgroup;
  standIn: number;
  /** The atom in the group at which a bond really ends, given the bond's index and its place at the stand-in. */
  attachment(bond: number, order: number): number | undefined;
}

interface Link {
  outer: number;
  inner: number;
}

/** Moves the bonds and the memberships of the stand-in to the abbreviation's own atoms. */
export function attachAbbreviation(drawing: Drawing, abbreviation: Abbreviation): void {
  const { group, standIn } = abbreviation;
  const links: Link[] = [];
  for (const [index, bond] of drawing.bonds.entries()) {
    if (bond.from !== standIn && bond.to !== standIn) continue;
    const inner = abbreviation.attachment(index, links.length + 1);
    if (inner === undefined || !group.atoms.includes(inner)) {
      throw new ChemistryError(
        `The abbreviation ${quote(group.label ?? "")} does not say at which atom it is attached.`,
      );
    }
    links.push({ outer: otherEnd(bond, standIn), inner });
    bond[bond.from === standIn ? "from" : "to"] = inner;
    const parity = at(drawing.atoms, otherEnd(bond, inner)).parity;
    if (parity) parity.neighbours = parity.neighbours.map((atom) => (atom === standIn ? inner : atom));
  }
  for (const other of drawing.sgroups) {
    if (other.atoms.includes(standIn)) other.atoms = [...new Set([...other.atoms, ...group.atoms])];
  }
  place(drawing, abbreviation, links);
}

/**
 * The hidden atoms can lie anywhere, yet the stereo beside them was drawn against the stand-in. Where they do not lie in
 * its direction, they are moved there, and never mirrored.
 */
function place(drawing: Drawing, { group, standIn }: Abbreviation, links: readonly Link[]): void {
  const atom = (index: number): Atom => at(drawing.atoms, index);
  const target = atom(standIn);
  const misplaced = links.filter(({ outer, inner }) => {
    const [shown, hidden] = [minus(target, atom(outer)), minus(atom(inner), atom(outer))];
    return length(minus(hidden, shown)) > length(shown) / 2;
  });
  const [link] = misplaced;
  if (!link || drawing.atoms.some(({ z }) => z !== 0)) return;

  const bonds = bondsByAtom(drawing);
  const move = (pivot: Point, turn: number, scale: number): void => {
    const [cos, sin] = [Math.cos(turn) * scale, Math.sin(turn) * scale];
    for (const member of group.atoms.map(atom)) {
      const { x, y } = minus(member, pivot);
      Object.assign(member, { x: target.x + x * cos - y * sin, y: target.y + x * sin + y * cos });
    }
  };
  if (links.length === 1) {
    const pivot = { ...atom(link.inner) };
    const inside = at(bonds, link.inner)
      .map((bond) => otherEnd(bond, link.inner))
      .filter((index) => index !== link.outer);
    const away = minus(centre(inside.map(atom), pivot), pivot);
    move(pivot, length(away) > 1e-3 ? angle(minus(target, atom(link.outer))) - angle(away) : 0, 1);
  } else if (misplaced.some(({ outer }) => showsStereo(bonds, outer))) {
    // No rigid move suits several bonds, but a small enough copy keeps every angle outside.
    move(centre(group.atoms.map(atom), target), 0, 0.1);
  }
}

function minus(a: Point, b: Point): Point {
  return { x: a.x - b.x, y: a.y - b.y };
}

function length({ x, y }: Point): number {
  return Math.hypot(x, y);
}

function angle({ x, y }: Point): number {
  return Math.atan2(y, x);
}

function centre(points: readonly Point[], otherwise: Point): Point {
  if (points.length === 0) return otherwise;
  const mean = (axis: keyof Point): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean("x"), y: mean("y") };
}

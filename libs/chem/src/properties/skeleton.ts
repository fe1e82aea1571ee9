import type { PickledMolecule } from "@retort/search/entry";
import { at } from "../drawing/drawing.js";
import { ELEMENTS } from "../drawing/elements.js";

/** An atom as the descriptors see it. */
export interface Site {
  /** As in SMARTS: lower case when aromatic. */
  type: string;
  element: string;
  aromatic: boolean;
  charge: number;
  hydrogens: number;
  valence: number;
  inThreeRing: boolean;
  links: Link[];
}

export interface Link {
  to: Site;
  order: "-" | "=" | "#" | ":";
  inRing: boolean;
}

export interface Skeleton {
  sites: Site[];
  aromaticRings: number;
}

const ORDINARY = new Set(["B", "C", "N", "O", "F", "Si", "P", "S", "Cl", "Br", "I"]);
/** By RDKit's `BondType`. */
const ORDERS: Record<number, Link["order"]> = { 1: "-", 2: "=", 3: "#", 12: ":" };

/** Undefined for anything unusual: metals, radicals, carbon ions, hydrogen atoms, coordinate bonds, arynes. */
export function skeletonOf({ atoms, bonds, rings }: PickledMolecule): Skeleton | undefined {
  const sites: Site[] = [];
  for (const { element: number, aromatic, charge, hydrogens, valence, radicals } of atoms) {
    const element = ELEMENTS[number] ?? "";
    if (!ORDINARY.has(element) || radicals > 0 || Math.abs(charge) > (element === "C" ? 0 : 1)) return undefined;
    const type = aromatic ? element.toLowerCase() : element;
    sites.push({ type, element, aromatic, charge, hydrogens, valence, inThreeRing: false, links: [] });
  }
  for (const bond of bonds) {
    const [from, to, order] = [at(sites, bond.from), at(sites, bond.to), ORDERS[bond.type]];
    if (!order || (order === ":" && !(from.aromatic && to.aromatic))) return undefined;
    if (order === "#" && (from.aromatic || to.aromatic)) return undefined;
    from.links.push({ to, order, inRing: false });
    to.links.push({ to: from, order, inRing: false });
  }

  let aromaticRings = 0;
  for (const ring of rings) {
    let isAromatic = true;
    for (const [place, index] of ring.entries()) {
      const site = at(sites, index);
      const before = at(sites, at(ring, (place + ring.length - 1) % ring.length));
      const after = at(sites, at(ring, (place + 1) % ring.length));
      site.inThreeRing ||= ring.length === 3;
      for (const link of site.links) {
        if (link.to !== before && link.to !== after) continue;
        link.inRing = true;
        isAromatic &&= link.order === ":";
      }
    }
    if (isAromatic) aromaticRings++;
  }
  return { sites, aromaticRings };
}

/** Whether the atom has such a bond to an atom of one of the SMARTS types. */
export function bondedTo(site: Site, order: Link["order"], ...types: string[]): boolean {
  return site.links.some((link) => link.order === order && types.includes(link.to.type));
}

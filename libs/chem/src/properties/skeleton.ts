import { at } from "../drawing/drawing.js";
import { ELEMENTS } from "../drawing/elements.js";
import { perceived, type Graph } from "../molecule/graph.js";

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
const ORDERS = [undefined, "-", "=", "#"] as const;

/** Undefined for anything unusual: metals, radicals, carbon ions, hydrogen atoms, coordinate bonds. */
export function skeletonOf(graph: Graph): Skeleton | undefined {
  const { aromaticAtoms, aromaticBonds, atomRings } = perceived(graph);
  const sites: Site[] = [];
  for (const { z = 6, chg = 0, impHs = 0, nRad } of graph.atoms) {
    const element = ELEMENTS[z] ?? "";
    if (!ORDINARY.has(element) || nRad || Math.abs(chg) > (z === 6 ? 0 : 1)) return undefined;
    sites.push({
      type: element,
      element,
      aromatic: false,
      charge: chg,
      hydrogens: impHs,
      valence: impHs,
      inThreeRing: false,
      links: [],
    });
  }
  for (const index of aromaticAtoms) {
    const site = at(sites, index);
    site.aromatic = true;
    site.type = site.element.toLowerCase();
  }
  const aromatic = new Set(aromaticBonds);
  for (const [index, { atoms, bo = 1 }] of graph.bonds.entries()) {
    const [from, to] = [at(sites, atoms[0]), at(sites, atoms[1])];
    const order = aromatic.has(index) && bo < 3 ? ":" : ORDERS[bo];
    if (!order || (aromatic.has(index) && !(order === ":" && from.aromatic && to.aromatic))) return undefined;
    from.links.push({ to, order, inRing: false });
    to.links.push({ to: from, order, inRing: false });
    from.valence += bo;
    to.valence += bo;
  }

  let aromaticRings = 0;
  for (const ring of atomRings) {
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

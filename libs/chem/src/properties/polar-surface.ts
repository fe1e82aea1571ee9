import type { Site } from "./skeleton.js";

// Ertl, Rohde and Selzer, J. Med. Chem. 2000, 43, 3714. A key is the element, its hydrogens, its charge and its bonds.
const AREAS: Record<string, number> = {
  "N ---": 3.24,
  "N -=": 12.36,
  "N #": 23.79,
  "N -==": 11.68,
  "N #=": 13.6,
  "NH1 --": 12.03,
  "NH1 =": 23.85,
  "NH2 -": 26.02,
  "N+ ----": 0,
  "N+ --=": 3.01,
  "N+ #-": 4.36,
  "NH1+ ---": 4.44,
  "NH1+ -=": 13.97,
  "NH2+ --": 16.61,
  "NH2+ =": 25.59,
  "NH3+ -": 27.64,
  "N ::": 12.89,
  "N :::": 4.41,
  "N -::": 4.93,
  "N ::=": 8.39,
  "NH1 ::": 15.79,
  "N+ :::": 4.1,
  "N+ -::": 3.88,
  "NH1+ ::": 14.14,
  "O --": 9.23,
  "O =": 17.07,
  "OH1 -": 20.23,
  "O- -": 23.06,
  "O ::": 13.14,
};
const IN_THREE_RING: Record<string, number> = { "N ---": 3.01, "NH1 --": 21.94, "O --": 12.53 };

export function polarSurface(sites: readonly Site[]): number {
  return sites.reduce((sum, site) => sum + (site.element === "N" || site.element === "O" ? area(site) : 0), 0);
}

function area({ element, hydrogens, charge, links, inThreeRing }: Site): number {
  const bonds = links.map(({ order }) => order).sort();
  const key = `${element}${hydrogens ? `H${hydrogens}` : ""}${charge > 0 ? "+" : charge < 0 ? "-" : ""} ${bonds.join("")}`;
  const estimate = (element === "N" ? 30.5 - links.length * 8.2 : 28.5 - links.length * 8.6) + hydrogens * 1.5;
  return (inThreeRing ? IN_THREE_RING[key] : undefined) ?? AREAS[key] ?? Math.max(0, estimate);
}

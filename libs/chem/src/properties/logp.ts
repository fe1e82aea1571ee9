import { bondedTo, type Site } from "./skeleton.js";

// Wildman and Crippen, J. Chem. Inf. Comput. Sci. 1999, 39, 868. Comments name the paper's atom types.

const HETEROATOMS = new Set(["N", "O", "P", "S", "F", "Cl", "Br", "I"]);
const HALOGENS: Record<string, number> = { F: 0.4202, Cl: 0.6895, Br: 0.8456, I: 0.8857 };
/** C14 to C17 and C21 to C24: an aromatic carbon, by its substituent. */
const SUBSTITUTED: Record<string, number> = {
  F: 0,
  Cl: 0.245,
  Br: 0.198,
  I: 0,
  C: 0.136,
  N: 0.4619,
  O: 0.5437,
  S: 0.1893,
};
const OTHER_CARBON = 0.08129;
const OTHER_NITROGEN = -0.4806;
const OTHER_OXYGEN = -0.1188;

export function logP(sites: readonly Site[]): number {
  return sites.reduce((sum, site) => sum + heavyAtom(site) + (site.hydrogens && site.hydrogens * hydrogenOn(site)), 0);
}

function heavyAtom(site: Site): number {
  const { type, element, charge } = site;
  if (type === "c") return aromaticCarbon(site);
  if (type === "C") return site.links.length + site.hydrogens === 4 ? saturatedCarbon(site) : unsaturatedCarbon(site);
  if (type === "n") return charge === 0 ? -0.3239 : charge > 0 ? -1.119 : OTHER_NITROGEN;
  if (type === "N") return charge === 0 ? neutralNitrogen(site) : chargedNitrogen(site);
  if (type === "o") return 0.1552;
  if (type === "O") return oxygen(site);
  if (type === "s") return 0.6237;
  if (type === "S") return charge !== 0 || bondedTo(site, "=", "N", "O", "P", "S") ? -0.0024 : 0.6482;
  if (element === "P") return 0.8612;
  const halogen = HALOGENS[element];
  if (halogen === undefined) return -0.3808; // Me1: boron and silicon
  return charge === 0 ? halogen : charge < 0 || element === "I" ? -2.996 : 0;
}

function saturatedCarbon({ links, hydrogens }: Site): number {
  if (links.every(({ to }) => to.type === "C")) return hydrogens >= 2 ? 0.1441 : 0; // C1, C2
  if (links.some(({ to }) => to.aromatic)) {
    if (hydrogens === 3) return links[0]?.to.type === "c" ? 0.08452 : -0.1444; // C8, C9
    return hydrogens === 2 ? -0.0516 : hydrogens === 1 ? 0.1193 : -0.0967; // C10 to C12
  }
  if (links.some(({ to }) => HETEROATOMS.has(to.type))) return hydrogens >= 2 ? -0.2035 : -0.2051; // C3, C4
  return 0.2148; // C27
}

function unsaturatedCarbon(site: Site): number {
  const { links } = site;
  if (links.some(({ order, to }) => order === "=" && !to.aromatic && to.type !== "C")) return -0.2783; // C5
  if (links.some(({ order }) => order === "#")) return 0.0017; // C7
  if (bondedTo(site, "=", "c")) return 0.264; // C26
  if (!bondedTo(site, "=", "C")) return OTHER_CARBON;
  const aromatic = links.filter(({ to }) => to.aromatic);
  if (aromatic.length === 0) return 0.1551; // C6
  if (aromatic.some(({ order }) => order !== "-")) return OTHER_CARBON;
  return aromatic.length === 1 || bondedTo(site, "-", "c") ? 0.264 : OTHER_CARBON; // C26
}

function aromaticCarbon({ links, hydrogens }: Site): number {
  if (hydrogens === 1) return 0.1581; // C18
  const outside = links.find(({ order }) => order !== ":");
  if (!outside) return links.length === 3 ? 0.2955 : OTHER_CARBON; // C19
  const { order, to } = outside;
  if (order === "-") return to.aromatic ? 0.2713 : (SUBSTITUTED[to.type] ?? -0.5443); // C20, C13
  return ["C", "N", "O"].includes(to.type) ? -0.8186 : OTHER_CARBON; // C25
}

function neutralNitrogen({ links, hydrogens }: Site): number {
  if (links.length === 0) return OTHER_NITROGEN;
  if (links.some(({ order }) => order === "#")) return 0.01508; // N9
  if (links.some(({ order }) => order === "=")) return hydrogens === 1 ? 0.08387 : 0.1836; // N5, N6
  const onRing = links.some(({ to }) => to.aromatic);
  if (hydrogens === 2) return onRing ? -1.027 : -1.019; // N3, N1
  if (hydrogens === 1) return onRing ? -0.5188 : -0.7096; // N4, N2
  return onRing ? -0.4458 : -0.3187; // N8, N7
}

function chargedNitrogen(site: Site): number {
  const { links, hydrogens, charge } = site;
  if (charge < 0) return 0.2887; // N14
  if (hydrogens > 0) return hydrogens < 4 ? -1.95 : OTHER_NITROGEN; // N10
  const aliphatic = (order: string): number => links.filter((link) => link.order === order && !link.to.aromatic).length;
  if (aliphatic("-") === 4 || (aliphatic("=") === 1 && aliphatic("-") > 0)) return -0.3396; // N13
  if (bondedTo(site, "=", "C", "c") && bondedTo(site, "=", "N", "n")) return -0.3396;
  const isAzide =
    links.every(({ order, to }) => order === "=" && to.type === "N") && links.some(({ to }) => to.charge < 0);
  return aliphatic("#") > 0 || isAzide ? 0.2887 : OTHER_NITROGEN; // N14
}

function oxygen(site: Site): number {
  const { links, hydrogens, charge } = site;
  if (hydrogens === 1 || hydrogens === 2) return -0.2893; // O2
  const singles = links.filter(({ order }) => order === "-");
  if (singles.length >= 2) return singles.filter(({ to }) => !to.aromatic).length >= 2 ? -0.0684 : -0.4195; // O3, O4
  const link = links.find(({ order }) => order === "=") ?? (charge < 0 ? links[0] : undefined);
  if (!link) return OTHER_OXYGEN;
  const { to } = link;
  if (to.element === "N" || (to.element === "O" && link.order === "=")) return 0.0335; // O5
  if (to.element === "S") return charge < 0 || (charge === 0 && to.charge === 0) ? -0.3339 : OTHER_OXYGEN; // O6
  if (charge < 0) return to.type === "C" && bondedTo(to, "=", "O") ? -1.326 : -1.189; // O12, O7
  if (to.type === "c") return 0.1788; // O8
  return to.type === "C" ? carbonylOxygen(site, to) : OTHER_OXYGEN;
}

function carbonylOxygen(oxygenAtom: Site, carbon: Site): number {
  const others = carbon.links.filter(({ to }) => to !== oxygenAtom);
  if (others.some(({ order }) => order === "=")) return others[0]?.to.type === "O" ? -0.1526 : OTHER_OXYGEN; // O9
  const has = (...types: string[]): boolean => others.some(({ to }) => types.includes(to.type));
  if (others.length === 0) return -0.1526;
  if (others.length === 1) return has("C", "N", "O") ? -0.1526 : has("c") ? 0.1129 : OTHER_OXYGEN; // O9, O10
  if (!has("C", "c")) return 0.4833; // O11
  return others.some(({ to }) => to.aromatic) ? 0.1129 : -0.1526; // O10, O9
}

function hydrogenOn({ element, aromatic, links, hydrogens }: Site): number {
  if (element === "C") return 0.123; // H1
  if (element === "N") return 0.2142; // H3
  if (element !== "O") return -0.2677; // H2
  const next = aromatic ? [] : links.filter(({ order }) => order === "-").map(({ to }) => to);
  const isAlcohol = (site: Site): boolean =>
    site.type === "c" || (site.type === "C" && site.links.length + site.hydrogens === 4);
  if (hydrogens > 1 || next.some((site) => isAlcohol(site) || !["C", "N", "O", "S"].includes(site.element)))
    return -0.2677; // H2
  if (next.some((site) => site.element === "N")) return 0.2142; // H3
  const isAcid = (site: Site): boolean => site.type === "C" && bondedTo(site, "=", "C", "c", "N", "n", "O", "S");
  return next.some((site) => isAcid(site) || site.type === "O" || site.type === "S") ? 0.298 : 0.1125; // H4, HS
}

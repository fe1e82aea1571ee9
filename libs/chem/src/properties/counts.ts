import { bondedTo, type Link, type Site } from "./skeleton.js";

// Each rule follows the definition of RDKit's NumHBD, NumHBA and strict NumRotatableBonds.

export function isDonor({ type, hydrogens, valence, charge }: Site): boolean {
  if (type === "N") return hydrogens > 0 && (valence === 3 || (valence === 4 && charge === 1));
  return (type === "O" || type === "S" || type === "n") && hydrogens === 1 && charge === 0;
}

export function isAcceptor({ type, hydrogens, valence, charge, links }: Site): boolean {
  const isAcyl = ({ order, to }: Link): boolean => order === "=" && ["O", "N", "P", "S"].includes(to.type);
  if (type === "O" || type === "S") {
    if (charge === -1) return true;
    if (valence !== 2) return false;
    return hydrogens === 0 || (hydrogens === 1 && links.some(({ to }) => !to.links.some(isAcyl)));
  }
  if (type === "N") {
    return (
      valence === 3 &&
      !links.some(({ order, to }) => order === "-" && to.links.some((link) => isAcyl(link) && !link.inRing))
    );
  }
  return charge === 0 && (type === "o" || type === "s" || (type === "n" && hydrogens === 0 && links.length === 2));
}

export function rotatableBonds(sites: readonly Site[]): number {
  let ends = 0;
  for (const site of sites) {
    for (const { order, inRing, to } of site.links) {
      if (order !== "-" || inRing || !canTurn(site) || !canTurn(to)) continue;
      if (!isInAmide(site) || !isInAmide(to)) ends++;
    }
  }
  return ends / 2;
}

/** Not at the end of a chain, in a triple bond, or the centre of a symmetric top such as CF3 or tert-butyl. */
function canTurn({ type, links }: Site): boolean {
  if (links.length < 2 || links.some(({ order }) => order === "#")) return false;
  if (type !== "C" || links.length < 3) return true;
  const blades = links.map(({ to }) => (to.type === "C" && to.hydrogens === 3 ? "methyl" : to.type));
  return !["F", "Cl", "Br", "methyl"].some((blade) => blades.filter((each) => each === blade).length >= 3);
}

/** At either end of the single bond of an amide, an ester, an amidine or the like, outside a ring. */
function isInAmide(site: Site): boolean {
  const isAcylCarbon = (atom: Site): boolean =>
    atom.type === "C" && atom.links.length === 3 && bondedTo(atom, "=", "N", "O", "S");
  const isHetero = ({ element, type, links }: Site): boolean =>
    element === "N" || type === "O" || (type === "S" && links.length !== 1);
  const partner = isAcylCarbon(site) ? isHetero : isHetero(site) ? isAcylCarbon : undefined;
  return partner !== undefined && site.links.some(({ order, inRing, to }) => order === "-" && !inRing && partner(to));
}

import type { DoubleBondStereo } from "../molecule/pickle.js";
import { item, linksOf } from "../molecule/topology.js";
import { all, between, demanded, type Pattern, type PatternAtom, type PatternBond } from "./pattern.js";

/**
 * Stored molecules have no atoms for ordinary hydrogens, so each one in a query becomes a least count on its neighbour.
 * Isotopes, H2, bridging hydrides and alternatives such as `[#1,F]` stay atoms.
 */
export function mergeHydrogens(pattern: Pattern): Pattern {
  const { atoms, bonds } = pattern;
  const links = linksOf(atoms.length, bonds);
  const isHydrogen = atoms.map(({ test }) => demanded(test, "element") === 1);
  const merged = atoms.map(({ test }, atom) => {
    const [only, another] = item(links, atom);
    return isHydrogen[atom] && !demanded(test, "isotope") && only !== undefined && !another && !isHydrogen[only.atom];
  });
  if (!merged.includes(true)) return pattern;

  let kept = 0;
  const renumbered = merged.map((gone) => (gone ? -1 : kept++));

  function withHydrogens({ test, chirality }: PatternAtom, atom: number): PatternAtom {
    const around = item(links, atom);
    const count = around.filter((link) => merged[link.atom]).length;
    if (count === 0) return { test, chirality };
    // The hydrogen becomes the unwritten neighbour, which comes last.
    const swaps = around.length - 1 - around.findIndex((link) => merged[link.atom]);
    return {
      test: all(test, between("hydrogens", count, Infinity)),
      chirality: chirality !== 0 && swaps % 2 === 1 ? 3 - chirality : chirality,
    };
  }

  /** Where a hydrogen marked the side of a double bond, the other substituent marks the opposite side. */
  function stereoOf({ from, to, stereo }: PatternBond): DoubleBondStereo | undefined {
    if (!stereo) return undefined;
    const marker = (atom: number, across: number, written: number): number | undefined =>
      merged[written] ? item(links, atom).find((link) => link.atom !== across && !merged[link.atom])?.atom : written;
    const [first, second] = [marker(from, to, stereo.from), marker(to, from, stereo.to)];
    if (first === undefined || second === undefined) return undefined;
    const cis = stereo.cis === ((first === stereo.from) === (second === stereo.to));
    return { from: item(renumbered, first), to: item(renumbered, second), cis };
  }

  return {
    atoms: atoms.map(withHydrogens).filter((_, atom) => !merged[atom]),
    bonds: bonds
      .filter(({ from, to }) => !merged[from] && !merged[to])
      .map((bond) => ({
        from: item(renumbered, bond.from),
        to: item(renumbered, bond.to),
        kinds: bond.kinds,
        stereo: stereoOf(bond),
      })),
  };
}

import { ORDER } from "../molecule/bond-kinds.js";
import { CIS, DEGREE_MASK, OFFSET_SHIFT, TRANS, TYPE_SHIFT } from "../molecule/graph.js";
import { item } from "../molecule/topology.js";
import type { Analysis } from "./analysis.js";
import { type Check, edgeBetween, type Step, type Target } from "./matcher.js";
import { has, type TypeSet } from "./type-table.js";

interface StereoCheck {
  /** The pattern atoms that must be placed before the check can run. */
  needs: number[];
  check: Check;
}

/** `steps` are in the order of the pattern's atoms. */
export function stereoChecks({ pattern, links, clockwise }: Analysis, steps: readonly Step[]): StereoCheck[] {
  const stepOf = (atom: number): Step => item(steps, atom);
  const checks: StereoCheck[] = [];
  pattern.atoms.forEach(({ chirality }, atom) => {
    const neighbours = item(links, atom).map((link) => link.atom);
    // Fewer than three neighbours fix no handedness. The atom's types still demand a stereocentre.
    if (chirality === 0 || neighbours.length < 3) return;
    const check = centreCheck(stepOf(atom), neighbours.map(stepOf), chirality === 1, clockwise);
    checks.push({ needs: [atom, ...neighbours], check });
  });
  for (const { from, to, stereo } of pattern.bonds) {
    if (!stereo) continue;
    const check = doubleBondCheck(stepOf(from), stepOf(to), stepOf(stereo.from), stepOf(stereo.to), stereo.cis);
    checks.push({ needs: [from, to, stereo.from, stereo.to], check });
  }
  return checks;
}

function centreCheck(centre: Step, neighbours: readonly Step[], wanted: boolean, clockwise: TypeSet): Check {
  return ({ words, start }) => {
    const header = words[centre.atom] ?? 0;
    // Counts the swaps between the molecule's order of neighbours and the pattern's, in which the unmatched come last.
    const ranks: number[] = [];
    let swaps = 0;
    for (let i = 1; i <= (header & DEGREE_MASK); i++) {
      const atom = start + ((words[centre.atom + i] ?? 0) >>> OFFSET_SHIFT);
      let rank = 0;
      while (rank < neighbours.length && neighbours[rank]?.atom !== atom) rank++;
      for (const earlier of ranks) if (earlier > rank) swaps++;
      ranks.push(rank);
    }
    return (has(clockwise, header >>> TYPE_SHIFT) === wanted) === (swaps % 2 === 0);
  };
}

function doubleBondCheck(from: Step, to: Step, fromSide: Step, toSide: Step, cis: boolean): Check {
  return (target) => {
    const edge = edgeBetween(target, from.atom, to.atom);
    if ((edge & 31) >> 1 !== ORDER.double) return true;
    if ((edge & (CIS | TRANS)) === 0) return false;
    const fromIsFirst = firstSubstituent(target, from.atom, to.atom) === fromSide.atom;
    const toIsFirst = firstSubstituent(target, to.atom, from.atom) === toSide.atom;
    return ((edge & CIS) !== 0) === (cis === (fromIsFirst === toIsFirst));
  };
}

function firstSubstituent({ words, start }: Target, atom: number, across: number): number {
  const first = start + ((words[atom + 1] ?? 0) >>> OFFSET_SHIFT);
  return first === across ? start + ((words[atom + 2] ?? 0) >>> OFFSET_SHIFT) : first;
}

import { reversed } from "../molecule/bond-kinds.js";
import { TYPE_SHIFT } from "../molecule/graph.js";
import { item } from "../molecule/topology.js";
import type { Analysis, Verdict } from "./analysis.js";
import { type Check, matchFrom, type Plan, type Step, type Target } from "./matcher.js";
import { stereoChecks } from "./stereo.js";
import { has } from "./type-table.js";

/** Turns a pattern into steps for the matcher. An anchored plan starts at the pattern's first atom, as `$()` does. */
export function planOf(analysis: Analysis, anchored = false): Plan {
  const { links, atoms, kinds, pattern } = analysis;
  const steps = atoms.map(({ allowed, verdict }): Step => {
    const checks = verdict.is === "settled" ? [] : [checkOf(verdict)];
    return { allowed, parent: undefined, kinds: 0, closures: [], checks, atom: 0, cursor: 0, limit: 0 };
  });
  const order = orderAtoms(analysis, anchored);
  const position: number[] = [];
  order.forEach((atom, index) => (position[atom] = index));
  for (const atom of order) {
    const step = item(steps, atom);
    for (const link of item(links, atom)) {
      if (item(position, link.atom) > item(position, atom)) continue;
      const forward = item(pattern.bonds, link.bond).from === link.atom;
      const bond = forward ? item(kinds, link.bond) : reversed(item(kinds, link.bond));
      if (step.parent) step.closures.push({ from: item(steps, link.atom), kinds: bond });
      else [step.parent, step.kinds] = [item(steps, link.atom), bond];
    }
  }
  for (const { needs, check } of stereoChecks(analysis, steps)) {
    const last = Math.max(...needs.map((atom) => item(position, atom)));
    item(steps, item(order, last)).checks.push(check);
  }
  return { steps: order.map((atom) => item(steps, atom)), byAtom: steps, used: new Uint8Array(256) };
}

/** Fails early: start at the rarest atom, close rings as soon as possible, and otherwise take the rarest neighbour. */
function orderAtoms({ atoms, links }: Analysis, anchored: boolean): number[] {
  const placedNeighbours = atoms.map(() => 0);
  const rarity = atoms.map(({ frequency, verdict }) => (verdict.is === "settled" ? frequency : frequency / 2));
  const left = new Set(atoms.keys());
  const order: number[] = [];
  while (left.size > 0) {
    let best = anchored && order.length === 0 ? 0 : -1;
    if (best < 0) {
      for (const atom of left) {
        const lead = best < 0 ? 1 : item(placedNeighbours, atom) - item(placedNeighbours, best);
        if (lead > 0 || (lead === 0 && item(rarity, atom) < item(rarity, best))) best = atom;
      }
    }
    left.delete(best);
    order.push(best);
    for (const link of item(links, best)) placedNeighbours[link.atom] = item(placedNeighbours, link.atom) + 1;
  }
  return order;
}

function checkOf(verdict: Verdict): Check {
  const { may, must } = verdict;
  const undecided = undecidedCheck(verdict);
  return (target, atom) => {
    const type = (target.words[atom] ?? 0) >>> TYPE_SHIFT;
    return has(may, type) && (has(must, type) || undecided(target, atom));
  };
}

function undecidedCheck(verdict: Verdict): Check {
  switch (verdict.is) {
    case "settled":
      return () => false;
    case "not": {
      const check = checkOf(verdict.verdict);
      return (target, atom) => !check(target, atom);
    }
    case "recursive":
      return recursiveCheck(planOf(verdict.analysis, true));
    default: {
      const checks = verdict.of.map(checkOf);
      const decisive = verdict.is === "any";
      return (target, atom) => {
        for (const check of checks) if (check(target, atom) === decisive) return decisive;
        return !decisive;
      };
    }
  }
}

/** Backtracking asks about the same atom again and again, so the answers for the current molecule are kept. */
function recursiveCheck(plan: Plan): Check {
  // An atom's address plus one, negated for "no". No two atoms in a search share an address.
  let answers = new Int32Array(256);
  return (target: Target, atom) => {
    const offset = atom - target.start;
    if (offset >= answers.length) answers = new Int32Array(target.end - target.start);
    const known = answers[offset] ?? 0;
    if (Math.abs(known) === atom + 1) return known > 0;
    const matches = matchFrom(plan, target, atom, atom + 1);
    answers[offset] = matches ? atom + 1 : -atom - 1;
    return matches;
  };
}

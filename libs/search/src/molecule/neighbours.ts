import { kindsOf, ORDER } from "./bond-kinds.js";

/**
 * A rough picture of what an atom is bonded to, as one bit for each pairing of a bond order with a class of neighbour.
 * With it, most atoms that lead nowhere are turned down before the matcher takes a step from them.
 */

const ORDERS = [ORDER.single, ORDER.aromatic, ORDER.double];
const ORDER_GROUPS = [...ORDERS.map((order) => kindsOf(order)), ~kindsOf(...ORDERS)];
const CLASS = { aliphaticCarbon: 1, aromaticCarbon: 2, nitrogen: 4, oxygen: 8, other: 16 };
const CLASSES = 5;

/** The bits for a bond of any of `kinds` to such an atom. A negative `element` or `aromatic` stands for any. */
export function neighbourBits(kinds: number, element: number, aromatic: number): number {
  const classes = classesOf(element, aromatic);
  let bits = 0;
  for (let group = 0; group < ORDER_GROUPS.length; group++) {
    if (kinds & (ORDER_GROUPS[group] ?? 0)) bits |= classes << (group * CLASSES);
  }
  return bits;
}

function classesOf(element: number, aromatic: number): number {
  if (element < 0) return (1 << CLASSES) - 1;
  if (element === 6) return (aromatic === 1 ? 0 : CLASS.aliphaticCarbon) | (aromatic === 0 ? 0 : CLASS.aromaticCarbon);
  return element === 7 ? CLASS.nitrogen : element === 8 ? CLASS.oxygen : CLASS.other;
}

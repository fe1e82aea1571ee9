/**
 * A bond's kind is its order and whether it is in a ring, as seen from one of its ends. There are 32 kinds, so one
 * integer holds any set of them, and that is all a query bond is.
 */

export const ORDER = {
  unspecified: 0,
  single: 1,
  double: 2,
  triple: 3,
  aromatic: 7,
  dativeFrom: 8,
  dativeTo: 9,
  other: 15,
};

/** RDKit's `BondType` for each order. */
const RDKIT_TYPES = [0, 1, 2, 3, 4, 5, 6, 12, 17, 17, 13, 14, 21, 7, 8];
export const RDKIT_DATIVE = 17;

export const ANY_BOND = -1;
export const RING_BONDS = 0xaaaaaaaa | 0;

/** The order of an RDKit bond, as seen from its first atom. */
export function orderOf(rdkitType: number): number {
  const order = RDKIT_TYPES.indexOf(rdkitType);
  return order < 0 ? ORDER.other : order;
}

export function kindOf(order: number, inRing: boolean): number {
  return order * 2 + Number(inRing);
}

export function kindsOf(...orders: number[]): number {
  return orders.reduce((kinds, order) => kinds | (3 << (order * 2)), 0);
}

export function kindsOfRdkitType(rdkitType: number): number {
  return rdkitType === RDKIT_DATIVE ? kindsOf(ORDER.dativeFrom, ORDER.dativeTo) : kindsOf(orderOf(rdkitType));
}

/** The same bonds as seen from their other end. */
export function reversed(kinds: number): number {
  const [from, to] = [kindsOf(ORDER.dativeFrom), kindsOf(ORDER.dativeTo)];
  return (kinds & ~(from | to)) | ((kinds & from) << 2) | ((kinds & to) >> 2);
}

/** The order that all of `kinds` have, if they agree. */
export function soleOrder(kinds: number): number | undefined {
  const order = (31 - Math.clz32(kinds)) >> 1;
  return kinds !== 0 && (kinds & ~kindsOf(order)) === 0 ? order : undefined;
}

// Asks MongoDB for the ordinals of all the compounds that pass some conditions, with the values to sort them by.
import type { Value } from "@retort/contracts";
import type { Document } from "mongodb";
import type { Names } from "../compounds/names.js";
import type { CompoundViews } from "../compounds/view.js";
import type { Condition } from "./filters.js";
import { type SortKey, sortOrdinals } from "./sorting.js";

export interface Order {
  key: SortKey;
  name: string;
  descending: boolean;
}

export interface Group {
  ordinals: number[];
  values?: never[];
}

/** With `stages`, other documents take the place of the stored ones. */
export function listGroups(
  views: CompoundViews,
  conditions: Condition[],
  order?: Order,
  stages: Document[] = [],
): Promise<Group[]> {
  // A few long arrays cross the wire many times faster than a document for each compound.
  const _id = { $floor: { $divide: ["$ordinal", order ? 2048 : 65_536] } };
  const values = order && { values: { $push: { $ifNull: [order.key.expression, null] } } };
  const group = { $group: { _id, ordinals: { $push: "$ordinal" }, ...values } };
  return views.aggregate<Group>([...stages, { $match: { $and: conditions } }, group], { allowDiskUse: true }).toArray();
}

export function inOrder(groups: Group[], names: Names, order?: Order): Float64Array {
  const ordinals = groups.flatMap((group) => group.ordinals);
  if (!order) return Float64Array.from(ordinals).sort();
  const stored = groups.flatMap((group) => group.values ?? []);
  const { toValue } = order.key;
  const keys: (Value | undefined)[] = toValue ? stored.map((value) => toValue(value, names)) : stored;
  return sortOrdinals(ordinals, keys, order.descending);
}

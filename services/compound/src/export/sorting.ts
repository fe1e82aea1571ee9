import type { Value } from "@retort/contracts";
import type { Document } from "mongodb";
import { type Names, placeOf } from "../compounds/names.js";
import { findColumn, type Lookup, unknownColumn, valueExpression } from "./value-columns.js";

/** What MongoDB is asked for, and how that becomes the value to sort by. */
export interface SortKey {
  expression: Document | string;
  toValue?: (stored: never, names: Names) => Value | undefined;
}

const person = (field: string, part: "displayName" | "username"): SortKey => ({
  expression: field,
  toValue: (userId: number, { users }) => users.byId.get(userId)?.[part],
});
const project = (part: "key" | "label"): SortKey => ({
  expression: "$projectId",
  toValue: (projectId: number, { catalog }) => catalog.projects.get(projectId)?.[part],
});
const place = (part: "hypothesis" | "designSet"): SortKey => ({
  expression: "$parentId",
  toValue: (parentId: string | null, { catalog }) => placeOf(catalog, parentId)[part]?.title,
});

const FIXED = new Map<string, SortKey>(
  Object.entries({
    id: { expression: { $ifNull: ["$substanceId", "$virtualId"] } },
    virtual_id: { expression: "$virtualId" },
    substance_id: { expression: "$substanceId" },
    external_id: { expression: "$externalId" },
    source_system: { expression: "$sourceSystem" },
    private: { expression: "$private" },
    create_date: { expression: "$ordinal" },
    modify_date: { expression: { $toLong: "$modifiedAt" } },
    // In the order of the workflow, not of the alphabet.
    status: { expression: "$statusId" },
    project_id: { expression: "$projectId" },
    project_key: project("key"),
    project_label: project("label"),
    hypothesis_title: place("hypothesis"),
    designset_title: place("designSet"),
    author: person("$authorId", "displayName"),
    author_username: person("$authorId", "username"),
    assignee: person("$assigneeId", "displayName"),
    assignee_username: person("$assigneeId", "username"),
  }),
);

export async function sortKeyOf(lookup: Lookup, key: string): Promise<SortKey> {
  const fixed = FIXED.get(key);
  if (fixed) return fixed;
  const column = await findColumn(lookup, key);
  if (column) return { expression: valueExpression(column) };
  throw await unknownColumn(lookup, "sort", key, [...FIXED.keys(), "similarity"]);
}

const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** Numbers, then text, then compounds with no value, whichever the direction. Equals stay in the order of creation. */
export function sortOrdinals(
  ordinals: ArrayLike<number>,
  values: ArrayLike<Value | undefined>,
  descending: boolean,
): Float64Array {
  const numbers: number[] = [];
  const texts: number[] = [];
  const empty: number[] = [];
  for (let at = 0; at < ordinals.length; at++) {
    const value = values[at] ?? null;
    (value === null ? empty : typeof value === "string" ? texts : numbers).push(at);
  }
  const sign = descending ? -1 : 1;
  const byCreation = (a: number, b: number): number => (ordinals[a] ?? 0) - (ordinals[b] ?? 0);
  numbers.sort((a, b) => sign * (Number(values[a]) - Number(values[b])) || byCreation(a, b));
  texts.sort(
    (a, b) =>
      (values[a] === values[b] ? 0 : sign * naturally(values[a] as string, values[b] as string)) || byCreation(a, b),
  );
  return Float64Array.from([...numbers, ...texts, ...empty.sort(byCreation)], (at) => ordinals[at] ?? 0);
}

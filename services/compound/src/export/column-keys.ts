import { compoundRowProperties } from "@retort/contracts";
import type { Catalog } from "@retort/copies";

/** The keys of an export row that are the hub's own. */
const FIXED_KEYS: ReadonlySet<string> = new Set([...Object.keys(compoundRowProperties), "duplicates"]);

export interface ColumnKeys {
  /** From each defined field's name to its key. */
  fields: ReadonlyMap<string, string>;
  /** The keys of these data columns, in the same order. */
  data: (names: readonly string[]) => readonly string[];
}

/** A value stands under its own name. Where that is taken it gets a prefix, and again should that be taken too. */
function assign(names: readonly string[], prefix: string, reserved: ReadonlySet<string>): readonly string[] {
  if (!names.some((name) => reserved.has(name))) return names;
  const taken = new Set(names);
  return names.map((name) => {
    if (!reserved.has(name)) return name;
    let key = prefix + name;
    while (reserved.has(key) || taken.has(key)) key = prefix + key;
    taken.add(key);
    return key;
  });
}

export function columnKeys({ fields }: Catalog): ColumnKeys {
  const names = [...fields.values()].map(({ name }) => name);
  const keys = assign(names, "field.", FIXED_KEYS);
  const reserved = new Set([...FIXED_KEYS, ...keys]);
  return {
    fields: new Map(names.map((name, index) => [name, keys[index] ?? name])),
    data: (dataNames) => assign(dataNames, "data.", reserved),
  };
}

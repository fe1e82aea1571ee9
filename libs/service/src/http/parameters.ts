import { parseDecimal, quote, Refusal, suggest } from "@retort/contracts";
import type { TObject } from "typebox";
import type { Schema } from "./schema-text.js";
import { validate } from "./validation.js";

export type Pairs = Iterable<readonly [name: string, value: unknown]>;

/** What cannot be converted stays as it is, for validation to name. */
function fromText(schema: Schema, value: unknown): unknown {
  if (typeof value === "number" && schema.type === "string") return String(value);
  if (typeof value !== "string") return value;
  const text = value.trim();
  if (schema.type === "integer" || schema.type === "number") return parseDecimal(text) ?? text;
  if (schema.type === "boolean") return /^(true|1)$/i.test(text) ? true : /^(false|0)$/i.test(text) ? false : text;
  // A molfile's first line may be empty, and must stay.
  return text.includes("\n") ? value : text;
}

function listItems(schema: Schema, values: unknown[]): unknown[] {
  const items = schema.items ?? {};
  const split = values.flatMap((value) => {
    if (!schema["x-commas"] || typeof value !== "string" || !value.includes(",")) return [value];
    const parts = value.split(",").filter((part) => part.trim() !== "");
    return schema["x-commas"] === true && items.type === "string" ? [value, ...parts] : parts;
  });
  return split.map((value) => fromText(items, value));
}

/** Reads a query string, a path or a form by its schema. An empty value counts as absent, and an unknown name is refused. */
export function readParameters(object: TObject | undefined, pairs: Pairs): Record<string, unknown> {
  const { properties = {}, additionalProperties } = (object ?? {}) as Schema;
  const given = new Map<string, unknown[]>();
  for (const [name, value] of pairs) {
    // `_` is the cache breaker that jQuery adds.
    if (name === "_" || (additionalProperties === true && !Object.hasOwn(properties, name))) continue;
    if (!Object.hasOwn(properties, name)) {
      const hint = suggest(name, Object.keys(properties));
      throw new Refusal("UNKNOWN_PARAMETER", `There is no parameter ${quote(name)}. ${hint}`);
    }
    const values = given.get(name) ?? [];
    for (const item of [value].flat())
      if (item !== null && (typeof item !== "string" || item.trim() !== "")) values.push(item);
    // An empty JSON list is a filter that nothing passes. Taking it for absent would export everything.
    if (values.length > 0 || Array.isArray(value)) given.set(name, values);
  }

  const entries = [...given].map(([name, values]): [string, unknown] => {
    const schema = properties[name] ?? {};
    if (schema.type === "array") return [name, listItems(schema, values)];
    if (new Set(values).size <= 1) return [name, fromText(schema, values[0])];
    const both = values.slice(0, 2).map(quote).join(" and ");
    throw new Refusal("INVALID_PARAMETER", `${name} takes one value, but has ${both}.`);
  });
  return object ? validate(object, Object.fromEntries(entries), "INVALID_PARAMETER", "The request") : {};
}

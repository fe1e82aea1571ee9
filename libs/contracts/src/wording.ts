import { distance } from "fastest-levenshtein";
import { fold } from "./identifiers.js";

/** A caller's value as it appears in a message: quoted, on one line, and cut when long. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 80).toWellFormed()}…` : value);
}

/** The sentence that follows "there is no such thing": the nearest known name, or else the known ones. */
export function suggest(given: string, known: readonly string[]): string {
  const wanted = fold(given.slice(0, 200));
  const begins = (name: string): boolean => fold(name).startsWith(wanted);
  const [nearest] = known
    .map((name) => ({ name, edits: distance(wanted, fold(name)) }))
    .filter(({ name, edits }) => edits <= Math.max(2, name.length / 3) || begins(name))
    .sort((a, b) => a.edits - b.edits || Number(begins(b.name)) - Number(begins(a.name)));
  if (nearest) return `Did you mean ${quote(nearest.name)}?`;
  if (known.length === 0) return "There are none.";
  return `Use one of ${known.slice(0, 40).map(quote).join(", ")}${known.length > 40 ? " and others" : ""}.`;
}

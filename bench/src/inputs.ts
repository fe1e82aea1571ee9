import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Query } from "./contender.js";

function linesOf(file: string): string[] {
  const bytes = readFileSync(file);
  const lines = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split(/\r?\n/);
  return lines.map((line) => line.trim()).filter((line) => line !== "" && !line.startsWith("#"));
}

/** A line's structure, with its CXSMILES block if it has one, and without its name. */
function structureIn(line: string): string {
  return /^"([^"]*)"/.exec(line)?.[1] ?? /^\S+( \|[^|]*\|)?/.exec(line)?.[0] ?? line;
}

export function readMolecules(file: string, limit: number): string[] {
  return linesOf(file).slice(0, limit).map(structureIn);
}

/** `.smi` files hold SMILES, and any other file SMARTS. */
export function readQueries(file: string): Query[] {
  const readAs = /\.smi(\.gz)?$/.test(file) ? "smiles" : "smarts";
  // RDKit's own query sets double each backslash.
  return linesOf(file).map((line) => ({ text: structureIn(line).replaceAll("\\\\", "\\"), readAs }));
}

/** At most `count` items, evenly spaced from the first. */
export function sample<T>(items: readonly T[], count: number): T[] {
  const step = Math.max(1, Math.floor(items.length / count));
  return items.filter((_, index) => index % step === 0).slice(0, count);
}

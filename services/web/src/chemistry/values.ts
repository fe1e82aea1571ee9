import type { Compound, Schemas, Value } from "../api/client.js";

export type Property = keyof Schemas["CalculatedFields"];

/** The numeric calculated properties, with the decimals that each is shown to. */
export const DECIMALS = new Map<Property, number>([
  ["Mass", 1],
  ["cLogP", 2],
  ["TPSA", 1],
  ["H-bond donors", 0],
  ["H-bond acceptors", 0],
  ["Rotatable bonds", 0],
  ["FSP3", 2],
  ["Heavy atoms", 0],
  ["Aromatic rings", 0],
  ["Exact mass", 4],
]);

/** The hub's own columns that can be shown and sorted by. */
export const RECORD_COLUMNS = new Map([
  ["id", "ID"],
  ["status", "Status"],
  ["external_id", "External ID"],
  ["project_key", "Project"],
  ["hypothesis_title", "Hypothesis"],
  ["designset_title", "Design set"],
  ["author", "Author"],
  ["assignee", "Assignee"],
  ["create_date", "Created"],
  ["modify_date", "Modified"],
]);

export function columnLabel(key: string): string {
  return RECORD_COLUMNS.get(key) ?? (key === "tags" ? "Tags" : key === "similarity" ? "Similarity" : key);
}

/** The data to show unasked. Import calls a column without a header "column 1", and that is mostly a row number. */
export function namedData(columns: Schemas["Column"][]): string[] {
  return columns.filter(({ kind, name }) => kind === "data" && !/^column \d+$/.test(name)).map(({ name }) => name);
}

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export const formatDay = (date: string): string => DAY.format(new Date(date));
export const formatMoment = (date: string): string => MOMENT.format(new Date(date));

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A column may have any name, `constructor` included. */
export function valueOf(compound: Compound, key: string): Value {
  return Object.hasOwn(compound, key) ? (compound[key] ?? null) : null;
}

/** Measured values keep six significant digits, which hides only the noise of floating point. */
export function formatValue(key: string, value: Value): string {
  if (typeof value !== "number") return String(value ?? "");
  const decimals = key === "similarity" ? 2 : DECIMALS.get(key as Property);
  if (decimals !== undefined) return value.toFixed(decimals);
  return String(Math.abs(value) >= 1e5 ? value : Number(value.toPrecision(6)));
}

export function formatColumn(compound: Compound, key: string): string {
  if (key === "tags") return compound.tags.join(", ");
  if (key === "create_date" || key === "modify_date") return formatDay(compound[key]);
  return formatValue(key, valueOf(compound, key));
}

/** What a typed data value means. `<10`, `1,5` and `007` stay text, as does what a double cannot hold. */
export function readValue(typed: string): Value {
  const text = typed.trim();
  if (text === "") return null;
  const isNumber = /^-?((0|[1-9]\d{0,14})(\.\d+)?|\.\d+)([eE][+-]?\d{1,2})?$/.test(text);
  return isNumber ? Number(text) : text;
}

/** The name under which a data column is written: a row shows a name that is taken with the prefix `data.`. */
export function dataName(compound: Compound, key: string): string {
  const bare = key.replace(/^data\./, "");
  return Object.hasOwn(compound, bare) || ["similarity", "duplicates", "formattedSourceError"].includes(bare)
    ? bare
    : key;
}

// Calculated, field and data columns, as `where` and `sort` name them.
import { CALCULATED_FIELDS } from "@retort/chem";
import { fold, parseDecimal, quote, Refusal, suggest } from "@retort/contracts";
import type { Document } from "mongodb";
import type { Names } from "../compounds/names.js";
import type { CompoundViews } from "../compounds/view.js";
import { columnKeys } from "./column-keys.js";
import type { Condition } from "./filters.js";

export type ValueColumn =
  { list: "derived.properties"; name: (typeof CALCULATED_FIELDS)[number] } | { list: "fields" | "data"; name: string };

/** `visible` is all that the caller may see: whether a column exists must not tell of anything else. */
export interface Lookup {
  views: CompoundViews;
  names: Names;
  visible: Condition;
  /** For `as_of`: the data columns that changed compounds had then. */
  formerColumns?: () => Promise<ReadonlySet<string>>;
}

const OPERATORS = { "<=": "$lte", ">=": "$gte", "!=": "$nin", "<": "$lt", ">": "$gt", "=": "$in" } as const;

export async function findColumn(lookup: Lookup, key: string): Promise<ValueColumn | undefined> {
  const { views, names, visible, formerColumns } = lookup;
  const fields = [...columnKeys(names.catalog).fields];
  const defined = (same: (known: string) => boolean): ValueColumn | undefined => {
    const calculated = CALCULATED_FIELDS.find(same);
    const field = fields.find(([, fieldKey]) => same(fieldKey));
    return calculated ? { list: "derived.properties", name: calculated } : field && { list: "fields", name: field[0] };
  };
  const exact = defined((known) => known === key);
  if (exact) return exact;
  for (const name of new Set([key, key.replace(/^data\./, "")])) {
    const holder = await views.findOne({ "data.name": name, ...visible }, { projection: { _id: 1 } });
    if (holder ?? (await formerColumns?.())?.has(name)) return { list: "data", name };
  }
  return defined((known) => fold(known) === fold(key));
}

export async function unknownColumn(
  lookup: Lookup,
  parameter: string,
  key: string,
  more: string[] = [],
): Promise<Refusal> {
  const data = (await lookup.views.distinct("data.name", lookup.visible)) as string[];
  const known = [...more, ...CALCULATED_FIELDS, ...columnKeys(lookup.names.catalog).fields.values(), ...data];
  return new Refusal("INVALID_PARAMETER", `${parameter}: there is no column ${quote(key)}. ${suggest(key, known)}`);
}

/** The column's value in an aggregation. `$literal` keeps a name such as `$price` from being read as a path. */
export function valueExpression({ list, name }: ValueColumn): Document | string {
  if (list === "derived.properties") return `$${list}.${name}`;
  const entry = { $first: { $filter: { input: `$${list}`, cond: { $eq: ["$$this.name", { $literal: name }] } } } };
  return { $let: { vars: { entry }, in: "$$entry.value" } };
}

function comparison(column: ValueColumn, sign: keyof typeof OPERATORS, text: string): Condition {
  const number = parseDecimal(text);
  const calculated = column.list === "derived.properties";
  const exact = sign === "=" || sign === "!=";
  const needsNumber = calculated ? !["Formula", "InChIKey"].includes(column.name) : !exact && !/^\d{4}-\d\d/.test(text);
  if (text === "" || (number === undefined && needsNumber)) {
    throw new Refusal(
      "INVALID_PARAMETER",
      `where: ${quote(column.name)} ${sign} needs a number after it, not ${quote(text)}.`,
    );
  }
  const spellings = [
    text,
    ...(number === undefined ? [] : [number]),
    ...(/^(true|false)$/.test(text) ? [text === "true"] : []),
  ];
  const test = { [OPERATORS[sign]]: exact ? spellings : (number ?? text) };
  return calculated
    ? { [`${column.list}.${column.name}`]: test }
    : { [column.list]: { $elemMatch: { name: column.name, value: test } } };
}

/** Reads `name<value`. Names and values may hold such signs themselves, so it splits at the first that follows a known name. */
export async function whereCondition(lookup: Lookup, expression: string): Promise<Condition> {
  const signs = [...expression.matchAll(/<=|>=|!=|<|>|=/g)].slice(0, 10);
  for (const { 0: sign, index } of signs) {
    const column = await findColumn(lookup, expression.slice(0, index).trim());
    if (column) return comparison(column, sign as keyof typeof OPERATORS, expression.slice(index + sign.length).trim());
  }
  if (signs[0]) throw await unknownColumn(lookup, "where", expression.slice(0, signs[0].index).trim());
  throw new Refusal(
    "INVALID_PARAMETER",
    `where must be a column, a comparison and a value, such as "cLogP<3", not ${quote(expression)}.`,
  );
}

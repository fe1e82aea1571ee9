import { guessIds } from "./columns/id-column.js";
import { readNumbers } from "./columns/numbers.js";
import { planColumns } from "./columns/plan.js";
import { isMolblock } from "./columns/structure-syntax.js";
import { unescapeCell } from "./export/escaping.js";
import { settleIdentities } from "./identity.js";
import type { FileColumn, FileReading, FileRow, ReadOptions, Role, Value } from "./reading.js";
import { forEachCell, type Plan, type Table, tidyLabel } from "./table.js";
import { splitTags } from "./tags.js";
import { quoted } from "./text/errors.js";

const VISIBILITIES = new Map<string, 0 | 1>([
  ["0", 0],
  ["private", 0],
  ["1", 1],
  ["public", 1],
  ["shared", 1],
]);
const PRIVATE_FLAGS = new Map<string, 0 | 1>([
  ["true", 0],
  ["yes", 0],
  ["1", 0],
  ["false", 1],
  ["no", 1],
  ["0", 1],
]);

/** What is left of a CXSMILES that was split at one of its own commas: stereo groups may be missing from it. */
const CUT_CXSMILES = /^\S+ \|[^|]*$/;

type Draft = FileRow & { error?: string };

/** Turns a table into compounds to import. */
export function interpret(table: Table, options: ReadOptions): FileReading {
  const plans = planColumns(table, options.mapping);
  const drafts = table.records.map(({ source, ...rest }): Draft => ({
    ...rest,
    fields: source === undefined ? {} : { source },
    data: [],
  }));
  for (const plan of plans) fillRole(table, plan, drafts);
  fillIds(table, plans, drafts);
  const columns = fillData(table, plans, drafts, options);

  const sourceColumn = plans.find((plan) => plan.role === "source")?.name ?? "source";
  const rows = drafts.map(({ error, ...row }): FileReading["rows"][number] => {
    const { source, external_id } = row.fields;
    if (error === undefined && source !== undefined) return row;
    const cause = error ?? `There is no structure in the column ${quoted(sourceColumn)}.`;
    return { record: row.record, error: cause, ...(external_id !== undefined && { external_id }) };
  });
  const unnamed = plans.filter(({ column }) => column.origin === "unnamed").map((plan) => plan.target ?? "");
  settleIdentities(table, rows, new Set(unnamed));
  return { format: table.format, unit: table.unit, columns, notes: table.notes, rows };
}

function textOf(table: Table, value: Value): string {
  const text = String(value);
  if (table.isOwnExport) return table.format === "xlsx" ? text : unescapeCell(text);
  // A molfile's first line is often empty, and counts.
  return isMolblock(text) ? text : tidyLabel(text);
}

function fillRole(table: Table, { role, column }: Plan, drafts: readonly Draft[]): void {
  if (role === "data" || role === "ignored") return;
  forEachCell(column, (row, value) => {
    const draft = drafts[row];
    const text = textOf(table, value);
    if (draft && text !== "") setField(draft, role, text, column.name);
  });
}

function setField(draft: Draft, role: Role, text: string, header: string): void {
  if (role === "source" && CUT_CXSMILES.test(text)) {
    draft.error ??= `The CXSMILES ${quoted(text)} has no closing "|". If it holds the delimiter, put quotes around it.`;
  } else if (role === "add_tags")
    draft.fields.add_tags = [...new Set([...(draft.fields.add_tags ?? []), ...splitTags(text)])];
  else if (role !== "visibility") draft.fields[role] = text;
  else {
    const spellings = header.toLowerCase() === "private" ? PRIVATE_FLAGS : VISIBILITIES;
    const visibility = spellings.get(text.toLowerCase());
    if (visibility !== undefined) draft.fields.visibility = visibility;
    else
      draft.error ??= `The column ${quoted(header)} holds ${quoted(text)}. Use one of: ${[...spellings.keys()].join(", ")}.`;
  }
}

function fillIds(table: Table, plans: readonly Plan[], drafts: readonly Draft[]): void {
  if (table.isOwnExport) {
    const id = plans.find((plan) => plan.name === "content_id" && !plan.isMapped);
    if (!id) return;
    forEachCell(id.column, (row, value) => {
      const fields = drafts[row]?.fields;
      if (fields && value !== "") fields.external_id ??= textOf(table, value);
    });
    return;
  }
  const guess = plans.some((plan) => plan.role === "external_id") ? undefined : guessIds(table, plans, drafts);
  if (!guess) return;
  if (guess.plan.role === "data") guess.plan.role = "external_id";
  for (const [row, id] of guess.ids) {
    const fields = drafts[row]?.fields;
    if (fields) fields.external_id = id;
  }
  table.notes.push(
    `IDs come from the column ${quoted(guess.plan.name)}. An ID that was imported before updates that compound.`,
  );
}

function fillData(table: Table, plans: readonly Plan[], drafts: readonly Draft[], options: ReadOptions): FileColumn[] {
  const isTyped = table.isOwnExport && table.format === "xlsx";
  const dataColumns = plans.filter((plan) => plan.role === "data").map((plan) => plan.column);
  const numbers = readNumbers(table, isTyped ? [] : dataColumns, options.decimal);

  return plans.map(({ name, role, target, column }) => {
    if (target === null) return { name, role, target, type: "text" };
    const values = (numbers.get(column) ?? column.values).map((value) => {
      if (role !== "data") return textOf(table, value);
      if (typeof value !== "string" || !table.isOwnExport || isTyped) return value;
      return /^(true|false)$/i.test(value) ? value.toLowerCase() === "true" : unescapeCell(value);
    });
    forEachCell({ ...column, values }, (row, value) => drafts[row]?.data.push({ name: target, value }));
    const count = values.filter((value) => typeof value === "number").length;
    return { name, role, target, type: count === 0 ? "text" : count === values.length ? "number" : "mixed" };
  });
}

import type { Chemistry } from "@retort/chem";
import type { PartOf, Routes } from "@retort/contracts";
import { checkRows, type Known } from "../chunks/row-check.js";
import type { StoredRow } from "../intake/given-row.js";
import type { Intake } from "../intake/worker.js";

type Preview = Extract<PartOf<Routes["importFile"], "response">, { format: string }>;

/** How a file's first rows would be read, with the faults that can be told without storing anything. */
export async function preview(
  { rowCount, chunks, file }: Intake,
  known: Known,
  chemistry: Chemistry,
): Promise<Preview> {
  const rows = chunks.flatMap((chunk) => JSON.parse(chunk) as StoredRow[]);
  const { passed, errors } = checkRows(rows, known);
  const faults = new Map(errors.map(({ row, cause }) => [row, cause]));
  const outcomes = await chemistry.analyse(
    passed.map(({ row }) => row.source),
    "interactive",
  );
  outcomes.forEach((outcome, index) => outcome.ok || faults.set(passed[index]?.row.row ?? 0, outcome.error));
  return {
    format: file?.format ?? "",
    total_count: rowCount,
    columns: file?.columns ?? [],
    notes: file?.notes ?? [],
    rows: rows.map((given) => ({
      record: given.row,
      external_id: given.externalId,
      source: "source" in given ? given.source : null,
      raw_data: Object.fromEntries("values" in given ? given.values.map(({ name, value }) => [name, value]) : []),
      error: faults.get(given.row) ?? null,
    })),
  };
}

import type { ImportEvent, ImportRow, RowError, RowFailure } from "@retort/contracts";
import type { Evolution } from "@retort/event-store";

export type Step<Type extends ImportEvent["type"]> = Extract<ImportEvent, { type: Type }>;

/** The steps that a stream has taken. It takes each kind once, whichever replica gets there first. */
export type Steps = { [Type in ImportEvent["type"]]?: Step<Type> };

export const stepEvolution: Evolution<Steps, ImportEvent> = {
  initial: {},
  evolve: (steps, event) => ({ ...steps, [event.type]: event }),
};

export function decide(step: ImportEvent, taken: Steps): ImportEvent[] {
  const asksTooLate = taken.RowsHandedOver !== undefined && step.type !== "ChunkFinished";
  return taken[step.type] || asksTooLate ? [] : [step];
}

export function toErrors(failures: readonly RowFailure[], rows: readonly ImportRow[]): RowError[] {
  return failures.map((failure) => ({
    ...failure,
    externalId: rows.find(({ row }) => row === failure.row)?.externalId ?? null,
  }));
}

/** In row order, one for each row at most, and for a file with the place to look. */
export function finalErrors(errors: readonly RowError[], unit: string | null): RowError[] {
  const where = (row: number): string => (unit ? `${unit.charAt(0).toUpperCase()}${unit.slice(1)} ${row}: ` : "");
  return errors
    .filter((error, index) => errors.findIndex(({ row }) => row === error.row) === index)
    .sort((a, b) => a.row - b.row)
    .map((error) => ({ ...error, cause: where(error.row) + error.cause }));
}

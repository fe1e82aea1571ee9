import { type CatalogEvent, DEFAULT_STATUSES, type FieldDefinition, fold, quote, Refusal } from "@retort/contracts";
import type { KnownStatus } from "@retort/copies";
import type { Evolution } from "@retort/event-store";

/** The statuses and additional fields that every project shares. */
export interface Vocabulary {
  statuses: readonly KnownStatus[];
  fields: readonly FieldDefinition[];
}

export const VOCABULARY = "vocabulary";

export type VocabularyCommand =
  | { type: "DefineStatus"; label: string }
  | ({ type: "DefineField" } & Pick<FieldDefinition, "name" | "fieldType"> & Partial<FieldDefinition>);

export const vocabularyEvolution: Evolution<Vocabulary, CatalogEvent> = {
  initial: { statuses: DEFAULT_STATUSES, fields: [] },
  evolve(vocabulary, event) {
    if (event.type === "StatusDefined") return { ...vocabulary, statuses: [...vocabulary.statuses, event] };
    if (event.type === "FieldDefined") return { ...vocabulary, fields: [...vocabulary.fields, event] };
    return vocabulary;
  },
};

function requireNew(what: string, name: string, taken: string[]): void {
  const holder = taken.find((other) => fold(other) === fold(name));
  if (holder !== undefined) throw new Refusal("ALREADY_EXISTS", `There is already a ${what} ${quote(holder)}.`);
}

export function decide(command: VocabularyCommand, { statuses, fields }: Vocabulary): CatalogEvent[] {
  if (command.type === "DefineStatus") {
    requireNew(
      "status",
      command.label,
      statuses.map(({ label }) => label),
    );
    return [{ type: "StatusDefined", statusId: statuses.length + 1, label: command.label.trim() }];
  }
  const { name, label = name, fieldType } = command;
  const choices = (command.choices ?? []).map((choice) => choice.trim());
  requireNew(
    "field",
    name,
    fields.map((field) => field.name),
  );
  if (choices.length > 0 !== (fieldType === "choice")) {
    throw new Refusal("INVALID_BODY", 'A field of the type "choice" needs choices, and no other type takes them.');
  }
  if (new Set(choices.map(fold)).size < choices.length)
    throw new Refusal("INVALID_BODY", "choices holds the same choice twice.");
  return [{ type: "FieldDefined", name: name.trim(), label: label.trim(), fieldType, choices }];
}

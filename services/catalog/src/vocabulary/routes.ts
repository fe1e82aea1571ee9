import { type CatalogEvent, type FieldDefinition, type PartOf, routes, type Routes } from "@retort/contracts";
import type { KnownStatus } from "@retort/copies";
import { openAggregate, type Origin } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { decide, VOCABULARY, type VocabularyCommand, vocabularyEvolution } from "./decider.js";

function toStatus({ statusId, label }: KnownStatus): PartOf<Routes["createStatus"], "response"> {
  return { status_id: statusId, label };
}

function toField({ name, label, fieldType, choices }: FieldDefinition): PartOf<Routes["createField"], "response"> {
  return { name, label, type: fieldType, choices };
}

export function serveVocabulary({ serve, log }: ServiceContext<"catalog">): void {
  const vocabulary = openAggregate(log, vocabularyEvolution, { remember: true });
  const define = async (origin: Origin, command: VocabularyCommand): Promise<CatalogEvent | undefined> =>
    (await vocabulary.execute(VOCABULARY, origin, (current) => decide(command, current))).events[0];

  serve(routes.listStatuses, async () => (await vocabulary.load(VOCABULARY)).state.statuses.map(toStatus));
  serve(routes.listFields, async () => (await vocabulary.load(VOCABULARY)).state.fields.map(toField));

  serve(routes.createStatus, async ({ origin, body }) =>
    toStatus((await define(origin, { type: "DefineStatus", ...body })) as KnownStatus),
  );
  serve(routes.createField, async ({ origin, body: { type, ...field } }) =>
    toField((await define(origin, { type: "DefineField", fieldType: type, ...field })) as FieldDefinition),
  );
}

import type { CompoundEvent, NamedValue } from "@retort/contracts";
import { evolveLocator, type Locator, newLocator } from "@retort/copies";
import type { EventMeta, Evolution } from "@retort/event-store";

export interface Compound extends Locator {
  /** Exactly as submitted. */
  source: string;
  statusId: number;
  assigneeId: number | null;
  /** Who created it, which for an import need not be its author. */
  creatorId: number | null;
  sourceSystem: string | null;
  externalId: string | null;
  data: NamedValue[];
  fields: NamedValue[];
}

/** A compound that does not exist yet is one that is deleted. */
export const NO_COMPOUND: Compound = {
  projectId: 0,
  authorId: 0,
  private: true,
  parentId: null,
  virtualId: "",
  substanceId: null,
  knownIds: [],
  deleted: true,
  source: "",
  statusId: 0,
  assigneeId: null,
  creatorId: null,
  sourceSystem: null,
  externalId: null,
  data: [],
  fields: [],
};

/** A name keeps its place when its value changes, and a null takes it away. */
export function withValues(current: readonly NamedValue[], changes: readonly NamedValue[]): NamedValue[] {
  const merged = new Map([...current, ...changes].map((entry) => [entry.name, entry]));
  return [...merged.values()].filter(({ value }) => value !== null);
}

export function evolve<State extends Compound>(
  compound: State,
  event: CompoundEvent,
  { actor }: Pick<EventMeta, "actor">,
): State {
  switch (event.type) {
    case "CompoundCreated": {
      const { source, statusId, sourceSystem, externalId } = event;
      return {
        ...compound,
        ...newLocator(event),
        source,
        statusId,
        sourceSystem,
        externalId,
        creatorId: actor?.userId ?? null,
      };
    }
    case "StructureChanged":
      return { ...compound, source: event.source };
    case "StatusChanged":
      return { ...compound, statusId: event.statusId };
    case "AssigneeChanged":
      return { ...compound, assigneeId: event.assigneeId };
    case "DataRecorded":
      return { ...compound, data: withValues(compound.data, event.values) };
    case "FieldsSet":
      return { ...compound, fields: withValues(compound.fields, event.values) };
    case "CompoundDeleted":
      return { ...compound, deleted: true, source: "", data: [], fields: [] };
    default:
      return evolveLocator(compound, event);
  }
}

export const compoundEvolution: Evolution<Compound, CompoundEvent> = { initial: NO_COMPOUND, evolve };

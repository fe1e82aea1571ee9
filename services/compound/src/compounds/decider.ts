import { canChangeVisibility, canReadCompound, requireWriteAccess } from "@retort/access";
import {
  type Caller,
  type CompoundEvent,
  type Limits,
  type NamedValue,
  quote,
  Refusal,
  requireWithin,
} from "@retort/contracts";
import { compoundNotFound } from "@retort/copies";
import { type Compound, withValues } from "./state.js";

type Settable =
  "source" | "parentId" | "statusId" | "assigneeId" | "authorId" | "private" | "virtualId" | "substanceId";

/** What is left out stays as it is. */
export type Changes = Partial<Pick<Compound, Settable | "data" | "fields">>;

export type CompoundCommand = {
  caller: Caller;
  /** The ID as the caller gave it. */
  id: string;
  /** The versions that the caller's If-Match allows. */
  expected?: readonly number[];
} & ({ type: "ChangeCompound"; changes: Changes; limits: Limits } | { type: "DeleteCompound" });

function differing(current: readonly NamedValue[], given: readonly NamedValue[] = []): NamedValue[] {
  const values = new Map(current.map(({ name, value }) => [name, value]));
  return given.filter(({ name, value }) => (values.get(name) ?? null) !== value);
}

function valueEvents(compound: Compound, changes: Changes, limits: Limits): CompoundEvent[] {
  const data = differing(compound.data, changes.data);
  const fields = differing(compound.fields, changes.fields);
  if (data.length + fields.length === 0) return [];
  if ([...data, ...fields].some(({ value }) => value !== null)) {
    for (const { name } of data)
      requireWithin(limits, "nameLength", name.length, `The length of the column name ${quote(name)}`);
    const columns = withValues(compound.data, data);
    requireWithin(limits, "dataColumns", columns.length, "The number of data columns");
    const bytes = Buffer.byteLength(JSON.stringify([columns, withValues(compound.fields, fields)]));
    requireWithin(limits, "dataBytes", bytes, "The size of the compound's values");
  }
  return [
    ...(data.length > 0 ? [{ type: "DataRecorded", values: data } as const] : []),
    ...(fields.length > 0 ? [{ type: "FieldsSet", values: fields } as const] : []),
  ];
}

/** One event for each thing that really changes, so that saying the same again leaves no trace. */
export function changeEvents(compound: Compound, changes: Changes, limits: Limits): CompoundEvent[] {
  const events: CompoundEvent[] = [];
  function onChange<Key extends Settable>(key: Key, toEvent: (value: Compound[Key]) => CompoundEvent): void {
    const value = changes[key];
    if (value !== undefined && value !== compound[key]) events.push(toEvent(value));
  }
  onChange("source", (source) => ({ type: "StructureChanged", source }));
  onChange("parentId", (parentId) => ({ type: "CompoundMoved", parentId }));
  onChange("statusId", (statusId) => ({ type: "StatusChanged", statusId }));
  onChange("assigneeId", (assigneeId) => ({ type: "AssigneeChanged", assigneeId }));
  onChange("authorId", (authorId) => ({ type: "AuthorChanged", authorId }));
  onChange("private", (value) => ({ type: "VisibilityChanged", private: value }));
  onChange("virtualId", (virtualId) => ({ type: "VirtualIdChanged", virtualId }));
  onChange("substanceId", (substanceId) => ({ type: "SubstanceIdChanged", substanceId }));
  return [...events, ...valueEvents(compound, changes, limits)];
}

export function decide(command: CompoundCommand, compound: Compound, version: number): CompoundEvent[] {
  const { caller, id, expected } = command;
  if (compound.deleted || !canReadCompound(caller, compound)) throw compoundNotFound(id);
  requireWriteAccess(caller, compound.projectId);
  if (expected && !expected.includes(version)) {
    throw new Refusal(
      "VERSION_MISMATCH",
      `${quote(id)} has changed since it was read: its ETag is "${version}", which If-Match does not name. Read it again.`,
    );
  }
  if (command.type === "DeleteCompound") return [{ type: "CompoundDeleted" }];
  if ((command.changes.private ?? compound.private) !== compound.private && !canChangeVisibility(caller, compound)) {
    throw new Refusal("FORBIDDEN", "Only a compound's author, or an administrator, may make it private.");
  }
  return changeEvents(compound, command.changes, command.limits);
}

import { canChangeVisibility, canImportFor, canReimport, hasPermission } from "@retort/access";
import {
  type Caller,
  type CompoundEvent,
  DRAFT_STATUS_ID,
  type ImportRow,
  type Limits,
  quote,
  Refusal,
} from "@retort/contracts";
import type { Catalog } from "@retort/copies";
import { changeEvents } from "../compounds/decider.js";
import { type Compound, evolve, NO_COMPOUND } from "../compounds/state.js";

export interface RowRules {
  importer: Caller;
  catalog: Catalog;
  limits: Limits;
}

/** Stands in for a virtual ID that is yet to be drawn. A row that fails must not use one up. */
export const TO_BE_DRAWN = "";

function create(row: ImportRow, { importer, limits }: RowRules): CompoundEvent[] {
  const { projectId, parentId, source, substanceId, sourceSystem, externalId, data, fields } = row;
  const created: CompoundEvent = {
    type: "CompoundCreated",
    ...{ projectId, parentId, source, substanceId, sourceSystem, externalId },
    authorId: row.ownerId ?? importer.userId,
    statusId: row.statusId ?? DRAFT_STATUS_ID,
    private: row.private ?? false,
    virtualId: row.virtualId ?? TO_BE_DRAWN,
  };
  return [created, ...changeEvents(evolve(NO_COMPOUND, created, { actor: null }), { data, fields }, limits)];
}

function requireMayUpdate(row: ImportRow, compound: Compound, importer: Caller): void {
  if (!canReimport(importer, compound)) {
    throw new Refusal(
      "FORBIDDEN",
      `The external_id ${quote(row.externalId)} is not available in this project. Use another, or another source_system.`,
    );
  }
  if ((row.ownerId ?? compound.authorId) !== compound.authorId && !canImportFor(importer, compound.authorId)) {
    throw new Refusal(
      "FORBIDDEN",
      "The compound belongs to another user, and changing its owner needs the permission IMPORT.",
    );
  }
  if (
    (row.private ?? compound.private) !== compound.private &&
    !canChangeVisibility(importer, compound) &&
    !hasPermission(importer, "IMPORT")
  ) {
    throw new Refusal(
      "FORBIDDEN",
      "The compound belongs to another user, and changing its visibility needs the permission IMPORT.",
    );
  }
  // IDs compare without regard to case. Where that would replace a structure, two compounds are the likelier meaning.
  if (row.externalId !== (compound.externalId ?? row.externalId) && row.source !== compound.source) {
    const other = `${quote(compound.externalId)}, which has another structure`;
    throw new Refusal(
      "CONFLICT",
      `The external_id differs only in case from ${other}. Spell it the same to update that one, or use another.`,
    );
  }
}

/** The events of one import row, for a new compound or for the one that it named before. */
export function decideRow(row: ImportRow, compound: Compound, rules: RowRules): CompoundEvent[] {
  if (compound.deleted) return create(row, rules);
  requireMayUpdate(row, compound, rules.importer);
  // A row that names only the hypothesis leaves the compound in its design set there.
  const staysPut = rules.catalog.sections.get(compound.parentId ?? "")?.hypothesisId === row.parentId;
  const changes = {
    source: row.source,
    parentId: staysPut ? undefined : (row.parentId ?? undefined),
    authorId: row.ownerId ?? undefined,
    statusId: row.statusId ?? undefined,
    private: row.private ?? undefined,
    virtualId: row.virtualId ?? undefined,
    substanceId: row.substanceId ?? undefined,
    data: row.data,
    fields: row.fields,
  };
  return changeEvents(compound, changes, rules.limits);
}

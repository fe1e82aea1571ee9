import { canImportFor, canReadProject, requirePermission, requireWriteAccess } from "@retort/access";
import {
  type Caller,
  fieldValue,
  fold,
  type ImportRow,
  type NamedValue,
  type Place,
  quote,
  Refusal,
  type RowError,
  type RowIdentity,
} from "@retort/contracts";
import { type Catalog, requireStatus, type Users } from "@retort/copies";
import type { GivenRow, StoredRow } from "../intake/given-row.js";

export interface Known {
  importer: Caller;
  catalog: Catalog;
  users: Users;
}

/** A row that may go in, once the user and the place that it names exist. */
export interface CheckedRow {
  row: ImportRow;
  newUser?: string;
  newPlace?: Place;
}

/** Holds the place of a user who is yet to be created. No user has this number. */
const NEW_USER_ID = 0;
const DEFAULT_HYPOTHESIS = "Imported";

interface Lookups {
  projectsByKey: Map<string, number>;
  sectionsByTitle: Map<string, string>;
}
const lookups = new WeakMap<Catalog, Lookups>();

function lookupsOf(catalog: Catalog): Lookups {
  const known = lookups.get(catalog);
  if (known) return known;
  const sections = [...catalog.sections.values()].filter(({ deleted }) => !deleted);
  const made = {
    projectsByKey: new Map([...catalog.projects.values()].map(({ key, projectId }) => [fold(key), projectId])),
    sectionsByTitle: new Map(
      sections.map((section) => [
        `${section.hypothesisId ?? section.projectId} ${fold(section.title)}`,
        section.contentId,
      ]),
    ),
  };
  lookups.set(catalog, made);
  return made;
}

export function resolveProject(
  { projectId, projectKey }: Pick<GivenRow, "projectId" | "projectKey">,
  { catalog, importer }: Known,
): number {
  const readable = (id: number | undefined, named: string): number => {
    if (id !== undefined && catalog.projects.has(id) && canReadProject(importer, id)) return id;
    throw new Refusal("NOT_FOUND", `Unknown project ${named}. GET /api/projects lists yours.`);
  };
  const byKey =
    projectKey === null ? null : readable(lookupsOf(catalog).projectsByKey.get(fold(projectKey)), quote(projectKey));
  const id = projectId === null ? (byKey ?? 0) : readable(projectId, String(projectId));
  if (id !== (byKey ?? id))
    throw new Refusal("INVALID_BODY", `project_id ${id} and project_key ${quote(projectKey)} name different projects.`);
  requireWriteAccess(importer, id);
  return id;
}

function resolveStatus({ statusId, statusLabel }: GivenRow, catalog: Catalog): number | null {
  const byLabel = statusLabel === null ? null : requireStatus(catalog, statusLabel).statusId;
  if (statusId === null) return byLabel;
  if (!catalog.statuses.has(statusId)) {
    throw new Refusal(
      "UNKNOWN_STATUS",
      `No status has the status_id ${statusId}. They run from 1 to ${catalog.statuses.size}.`,
    );
  }
  if (statusId === (byLabel ?? statusId)) return statusId;
  throw new Refusal(
    "INVALID_BODY",
    `status_id ${statusId} and status_label ${quote(statusLabel)} name different statuses.`,
  );
}

export function resolveOwner(username: string, mayCreate: boolean, { importer, users }: Known): number {
  const ownerId = fold(username) === fold(importer.username) ? importer.userId : users.named(username)?.userId;
  if (ownerId === undefined && !mayCreate) throw new Refusal("UNKNOWN_USER", `Unknown user ${username}`);
  if (!canImportFor(importer, ownerId ?? NEW_USER_ID))
    requirePermission(importer, "IMPORT", `Importing a row owned by ${username}`);
  return ownerId ?? NEW_USER_ID;
}

function splitValues(values: NamedValue[], catalog: Catalog): Pick<ImportRow, "data" | "fields"> {
  const data: NamedValue[] = [];
  const fields = new Map<string, NamedValue>();
  for (const entry of values) {
    const field = catalog.fields.size > 0 ? catalog.fields.get(fold(entry.name)) : undefined;
    if (!field) data.push(entry);
    else if (fields.has(field.name))
      throw new Refusal("INVALID_BODY", `raw_data names the field ${quote(field.name)} twice.`);
    else fields.set(field.name, { name: field.name, value: fieldValue(field, entry.value) });
  }
  return { data, fields: [...fields.values()] };
}

function findPlace({ projectId, hypothesisTitle, designSetTitle }: Place, catalog: Catalog): string | undefined {
  const { sectionsByTitle } = lookupsOf(catalog);
  const hypothesisId = sectionsByTitle.get(`${projectId} ${fold(hypothesisTitle)}`);
  return hypothesisId && designSetTitle !== null
    ? sectionsByTitle.get(`${hypothesisId} ${fold(designSetTitle)}`)
    : hypothesisId;
}

function checkRow(given: GivenRow, known: Known): CheckedRow {
  const {
    row,
    externalId,
    source,
    sourceSystem,
    virtualId,
    substanceId,
    tags,
    ownerUsername,
    hypothesisTitle,
    designSetTitle,
  } = given;
  const projectId = resolveProject(given, known);
  const ownerId = ownerUsername === null ? null : resolveOwner(ownerUsername, given.mayCreateOwner, known);
  const statusId = resolveStatus(given, known.catalog);
  const place =
    (hypothesisTitle ?? designSetTitle) === null
      ? undefined
      : { projectId, hypothesisTitle: hypothesisTitle ?? DEFAULT_HYPOTHESIS, designSetTitle };
  const parentId = (place && findPlace(place, known.catalog)) ?? null;
  const resolved = { projectId, ownerId, statusId, parentId, ...splitValues(given.values, known.catalog) };
  return {
    row: { row, externalId, source, sourceSystem, virtualId, substanceId, tags, private: given.private, ...resolved },
    newUser: ownerId === NEW_USER_ID ? (ownerUsername ?? undefined) : undefined,
    newPlace: parentId === null ? place : undefined,
  };
}

/** Checks rows against what this service knows of users, projects, statuses and fields. */
export function checkRows(rows: readonly StoredRow[], known: Known): { passed: CheckedRow[]; errors: RowError[] } {
  const passed: CheckedRow[] = [];
  const errors: RowError[] = [];
  for (const given of rows) {
    const fail = (cause: string): unknown =>
      errors.push({
        row: given.row,
        externalId: given.externalId,
        contentId: null,
        cause: cause.slice(0, 600).toWellFormed(),
      });
    try {
      if ("fault" in given) fail(given.fault);
      else passed.push(checkRow(given, known));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fail(error.message);
    }
  }
  return { passed, errors };
}

/** Which compound each failed row is about, for the rows that say enough. */
export function identitiesOf(errors: readonly RowError[], rows: readonly StoredRow[], known: Known): RowIdentity[] {
  return rows.flatMap((given) => {
    if ("fault" in given || !errors.some(({ row }) => row === given.row)) return [];
    const { row, sourceSystem, externalId } = given;
    try {
      return { row, projectId: resolveProject(given, known), sourceSystem, externalId };
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
}

import {
  type CatalogEvent,
  DEFAULT_STATUSES,
  type FieldDefinition,
  fold,
  quote,
  Refusal,
  suggest,
} from "@retort/contracts";
import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Db } from "mongodb";
import { type Checkpoints, mirror } from "./mirror.js";

export interface KnownProject {
  projectId: number;
  key: string;
  label: string;
  open: boolean;
}

/** A hypothesis, or a design set, which has a `hypothesisId`. A deleted one keeps its title for the sake of history. */
export interface Section {
  contentId: string;
  projectId: number;
  hypothesisId: string | null;
  title: string;
  deleted: boolean;
}

export interface KnownStatus {
  statusId: number;
  label: string;
}

export interface CatalogEntry {
  project?: KnownProject;
  section?: Section;
  status?: KnownStatus;
  field?: FieldDefinition & { position: number };
}

export interface Catalog {
  projects: ReadonlyMap<number, KnownProject>;
  sections: ReadonlyMap<string, Section>;
  statuses: ReadonlyMap<number, KnownStatus>;
  /** By folded name, in the order defined. */
  fields: ReadonlyMap<string, FieldDefinition>;
}

export interface CatalogCopy {
  projection: Projection;
  at: (checkpoints: Checkpoints) => Promise<Catalog>;
}

export function catalogKeyOf(event: CatalogEvent): string | undefined {
  if ("contentId" in event) return event.contentId;
  if ("projectId" in event) return `project ${event.projectId}`;
  if (event.type === "StatusDefined") return `status ${event.statusId}`;
  return event.type === "FieldDefined" ? `field ${event.name}` : undefined;
}

export function evolveCatalog(
  entry: CatalogEntry | undefined,
  event: CatalogEvent,
  { position }: { position: number },
): CatalogEntry | undefined {
  switch (event.type) {
    case "ProjectCreated":
    case "ProjectChanged":
      return { project: { projectId: event.projectId, key: event.key, label: event.label, open: event.open } };
    case "HypothesisCreated":
    case "HypothesisChanged":
    case "DesignSetCreated":
    case "DesignSetChanged": {
      const { contentId, projectId, title } = event;
      const hypothesisId = "hypothesisId" in event ? event.hypothesisId : null;
      return { section: { contentId, projectId, hypothesisId, title, deleted: false } };
    }
    case "HypothesisDeleted":
    case "DesignSetDeleted":
      return entry?.section && { section: { ...entry.section, deleted: true } };
    case "StatusDefined":
      return { status: { statusId: event.statusId, label: event.label } };
    case "FieldDefined": {
      const { type, ...field } = event;
      return { field: { ...field, position } };
    }
    case "PlacesProvided":
      return entry;
  }
}

export function arrangeCatalog(entries: CatalogEntry[]): Catalog {
  const statuses = [...DEFAULT_STATUSES, ...entries.flatMap(({ status }) => status ?? [])];
  const fields = entries.flatMap(({ field }) => field ?? []).sort((a, b) => a.position - b.position);
  return {
    projects: new Map(entries.flatMap(({ project }) => (project ? [[project.projectId, project]] : []))),
    sections: new Map(entries.flatMap(({ section }) => (section ? [[section.contentId, section]] : []))),
    statuses: new Map(statuses.sort((a, b) => a.statusId - b.statusId).map((status) => [status.statusId, status])),
    fields: new Map(fields.map((field) => [fold(field.name), field])),
  };
}

export function requireStatus(catalog: Catalog, label: string): KnownStatus {
  const statuses = [...catalog.statuses.values()];
  const wanted = fold(label);
  const status = statuses.find((known) => fold(known.label) === wanted);
  if (status) return status;
  const labels = statuses.map((known) => known.label);
  throw new Refusal("UNKNOWN_STATUS", `No status is called ${quote(label)}. ${suggest(label, labels)}`);
}

/** The catalog's projects, hypotheses, design sets, statuses and fields. */
export async function openCatalogCopy(db: Db): Promise<CatalogCopy> {
  const collection = await openReadModel<Stored<CatalogEntry>>(db, "catalog", [{ key: { "seen.catalog": 1 } }]);
  return {
    at: mirror(collection, "catalog", arrangeCatalog),
    projection: foldProjection({ source: "catalog", collection, keyOf: catalogKeyOf, evolve: evolveCatalog }),
  };
}

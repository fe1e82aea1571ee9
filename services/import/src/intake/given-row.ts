import { cleanTags, type Limits, type NamedValue, RawRow, Refusal, requireWithin, type Value } from "@retort/contracts";
import { validate } from "@retort/service/input";

/** A row that is well-formed. Whether the things it names exist is found out later. Null means that it does not say. */
export interface GivenRow {
  row: number;
  externalId: string;
  source: string;
  sourceSystem: string | null;
  projectId: number | null;
  projectKey: string | null;
  statusId: number | null;
  statusLabel: string | null;
  ownerUsername: string | null;
  mayCreateOwner: boolean;
  hypothesisTitle: string | null;
  designSetTitle: string | null;
  private: boolean | null;
  virtualId: string | null;
  substanceId: string | null;
  values: NamedValue[];
  tags: string[];
}

export interface BrokenRow {
  row: number;
  externalId: string | null;
  fault: string;
}

export type StoredRow = GivenRow | BrokenRow;

/** A file need not name an owner or a status: a new compound gets the defaults, and an old one keeps its own. */
const FileRow = { ...RawRow, required: ["external_id", "source"] } as unknown as typeof RawRow;

function text(name: string, value: string | number | null | undefined): string | null {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw new Refusal("INVALID_BODY", `${name} has more digits than a JSON number keeps. Send it as text.`);
  }
  return String(value ?? "").trim() || null;
}

function namedValues(rawData: Record<string, unknown>): NamedValue[] {
  const values = Object.entries(rawData).map(([name, value]) => ({
    name: name.trim(),
    // A column holds one value, so a list or an object is kept as its JSON.
    value: (typeof value === "object" && value !== null ? JSON.stringify(value) : value) as Value,
  }));
  if (values.some(({ name }) => name === "")) throw new Refusal("INVALID_BODY", "raw_data has a key that is empty.");
  if (new Set(values.map(({ name }) => name)).size === values.length) return values;
  throw new Refusal("INVALID_BODY", "raw_data has two keys that differ only in the spaces around them.");
}

function toGivenRow(given: unknown, row: number, limits: Limits, from: "json" | "file"): GivenRow {
  const raw = validate(from === "json" ? RawRow : FileRow, given, "INVALID_BODY", "The row");
  requireWithin(limits, "rowBytes", Buffer.byteLength(JSON.stringify(raw)), "The size of the row");
  requireWithin(limits, "structureBytes", Buffer.byteLength(raw.source), "The size of source");
  const result: GivenRow = {
    row,
    externalId: text("external_id", raw.external_id) ?? "",
    source: raw.source,
    sourceSystem: text("source_system", raw.source_system),
    projectId: raw.project_id ?? null,
    projectKey: text("project_key", raw.project_key),
    statusId: raw.status_id ?? null,
    statusLabel: text("status_label", raw.status_label),
    ownerUsername: text("owner_username", raw.owner_username),
    mayCreateOwner: raw.allow_user_provisioning ?? false,
    hypothesisTitle: text("hypothesis_title", raw.hypothesis_title),
    designSetTitle: text("designset_title", raw.designset_title),
    private: raw.visibility == null ? null : raw.visibility === 0,
    virtualId: text("virtual_id", raw.virtual_id),
    substanceId: text("substance_id", raw.substance_id),
    values: namedValues(raw.raw_data ?? {}),
    tags: cleanTags(raw.add_tags ?? [], limits),
  };
  if ((result.projectId ?? result.projectKey) === null)
    throw new Refusal("INVALID_BODY", "The row needs project_id or project_key.");
  if (from === "json" && (result.statusId ?? result.statusLabel) === null) {
    throw new Refusal("INVALID_BODY", "The row needs status_id or status_label.");
  }
  return result;
}

export function brokenRow(row: number, externalId: unknown, fault: string): BrokenRow {
  const named = typeof externalId === "string" || typeof externalId === "number";
  return { row, externalId: named ? String(externalId).slice(0, 200).toWellFormed() : null, fault };
}

export function readRow(given: unknown, row: number, limits: Limits, from: "json" | "file"): StoredRow {
  try {
    return toGivenRow(given, row, limits, from);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return brokenRow(row, (given as { external_id?: unknown } | null)?.external_id, error.message);
  }
}

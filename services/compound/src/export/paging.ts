import { describeLimit, type ExportQuery, type Limits, quote, Refusal } from "@retort/contracts";
import { type CompoundDocument, type CompoundViews, NO_VIEW } from "../compounds/view.js";
import type { Condition } from "./filters.js";
import { neededFields } from "./needed-fields.js";
import { lowerBound } from "./roster.js";
import type { Selection } from "./selection.js";

export interface Page {
  ordinals: Float64Array;
  total: number;
  limit: number;
  offset: number;
  hasMore: boolean;
  nextCursor: string | null;
}

export const BATCH = 1000;
const UNUSED = {
  "derived.entry": 0,
  "derived.duplicateKey": 0,
  idKeys: 0,
  externalKey: 0,
  tagKeys: 0,
  seen: 0,
  rev: 0,
  edit: 0,
  tagEdit: 0,
  creatorId: 0,
  deleted: 0,
  audience: 0,
};

export function readLimit({ limit, offset, cursor }: ExportQuery, limits: Limits): number {
  if (offset && cursor) throw new Refusal("INVALID_PARAMETER", "Give offset or cursor, not both.");
  if (limit === undefined) return limits.listSize;
  if (limit <= limits.pageSize) return limit;
  throw new Refusal("LIMIT_EXCEEDED", `limit is ${limit}. ${describeLimit(limits, "pageSize")}`);
}

/** A cursor names the last compound given, so deleting earlier ones makes a client miss none. */
function offsetAfter(cursor: string, { ordinals, sorted }: Selection): number {
  const [, last, offset] = /^(\d{1,15}) (\d{1,15})$/.exec(Buffer.from(cursor, "base64url").toString()) ?? [];
  if (!last)
    throw new Refusal("INVALID_PARAMETER", `cursor must be the nextCursor of an earlier answer, not ${quote(cursor)}.`);
  if (!sorted) return lowerBound(ordinals, Number(last) + 1);
  return ordinals.indexOf(Number(last)) + 1 || Math.max(Number(offset) - 1, 0);
}

export function cutPage(selection: Selection, query: ExportQuery, limit: number): Page {
  const offset = query.cursor ? offsetAfter(query.cursor, selection) : (query.offset ?? 0);
  const total = selection.ordinals.length;
  const ordinals = selection.ordinals.subarray(offset, offset + limit);
  const end = offset + ordinals.length;
  const hasMore = end < total;
  const nextCursor = hasMore ? Buffer.from(`${selection.ordinals[end - 1] ?? 0} ${end}`).toString("base64url") : null;
  return { ordinals, total, limit, offset, hasMore, nextCursor };
}

/** Names a batch to MongoDB: as a range where it is dense enough, which spares a seek for each compound. */
function batchFilter(batch: Float64Array, scope: Condition): Condition {
  const [least, most] = [Math.min(...batch), Math.max(...batch)];
  return { ...scope, ordinal: most - least < batch.length * 1.1 ? { $gte: least, $lte: most } : { $in: [...batch] } };
}

/** With `columns`, the fields that those are not made from may be blank. */
export async function* readBatches(
  views: CompoundViews,
  { ordinals, scope, rewind }: Pick<Selection, "ordinals" | "scope" | "rewind">,
  columns?: readonly string[],
): AsyncGenerator<CompoundDocument[]> {
  const narrow = columns && !rewind ? neededFields(columns) : undefined;
  const projection = narrow ?? (rewind ? { "derived.entry": 0 } : UNUSED);
  for (let from = 0; from < ordinals.length; from += BATCH) {
    const batch = ordinals.subarray(from, from + BATCH);
    const options = { projection, hint: { ordinal: 1 }, batchSize: 2 * BATCH };
    const stored = await views.find(batchFilter(batch, scope), options).toArray();
    const found = narrow ? stored.map((view) => Object.assign({ ...NO_VIEW }, view)) : stored;
    const byOrdinal = new Map(((await rewind?.(found)) ?? found).map((view) => [view.ordinal, view]));
    yield [...batch].flatMap((ordinal) => byOrdinal.get(ordinal) ?? []);
  }
}

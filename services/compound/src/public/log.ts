import type { Limits, PublicRecord } from "@retort/contracts";
import { type DerivedLog, type Entry, openDerivedLog, type PublicFeed } from "@retort/event-store";
import type { Db, Filter } from "mongodb";

/** How far each log's effects have been published. */
export type Published = Record<"compound" | "tagging" | "catalog" | "gateway", number>;

/** An entry without a record only notes how far the publisher has come. */
export interface PublicEntry {
  id: string;
  published: Published;
  contentId?: string;
  projectId?: number;
  sequence?: number;
  removal?: boolean;
  /** The record as JSON: users name its keys, and the change feed gives it out as it is. */
  json?: string;
}

export type RecordEntry = Entry<Required<PublicEntry>>;

/** What analysts have been told. It is no read model: a rebuild must neither repeat a record nor lower a sequence. */
export interface PublicLog extends DerivedLog<PublicEntry> {
  latestOf: (contentIds: string[]) => Promise<Map<string, RecordEntry>>;
  /** The records in a range of positions, and the position up to which none was left out. */
  between: (
    after: number,
    upTo: number,
    limit: number,
    filter?: Filter<Entry<PublicEntry>>,
  ) => Promise<{ found: RecordEntry[]; position: number }>;
}

const BATCH_BYTES = 8 * 1024 * 1024;

export async function openPublicLog(db: Db): Promise<PublicLog> {
  const log = await openDerivedLog<PublicEntry>(db, "public", [
    { key: { contentId: 1, sequence: -1 } },
    { key: { projectId: 1, _id: 1 } },
  ]);
  return {
    ...log,
    async latestOf(contentIds) {
      if (contentIds.length === 0) return new Map();
      const latest = log.entries.aggregate<{ _id: string; entry: RecordEntry }>(
        [
          { $match: { contentId: { $in: contentIds } } },
          { $sort: { contentId: 1, sequence: -1 } },
          { $group: { _id: "$contentId", entry: { $first: "$$ROOT" } } },
        ],
        { batchSize: contentIds.length + 1, allowDiskUse: true },
      );
      return new Map((await latest.toArray()).map(({ _id, entry }) => [_id, entry]));
    },
    async between(after, upTo, limit, filter) {
      const found: RecordEntry[] = [];
      let bytes = 0;
      const wanted = { _id: { $gt: after, $lte: upTo }, json: { $exists: true }, ...filter };
      for await (const entry of log.entries.find<RecordEntry>(wanted, { sort: { _id: 1 }, limit, batchSize: limit })) {
        bytes += entry.json.length;
        if (found.push(entry) === limit || bytes > BATCH_BYTES) return { found, position: entry._id };
      }
      return { found, position: Math.max(after, upTo) };
    },
  };
}

export function recordOf({ json }: RecordEntry): PublicRecord {
  return JSON.parse(json) as PublicRecord;
}

export function publicFeed(log: PublicLog, limits: Limits): PublicFeed {
  const head = async (): Promise<number> => (await log.last())?._id ?? 0;
  return {
    head,
    recordBytes: limits.dataBytes + 4 * limits.structureBytes,
    async read(after) {
      const { found, position } = await log.between(after, await head(), 1000);
      return { records: found.map(recordOf), position };
    },
  };
}

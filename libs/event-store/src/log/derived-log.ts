import type { Collection, Db, Filter, IndexDescription } from "mongodb";
import { StoreUnavailable } from "./documents.js";
import { isDuplicateKey } from "./duplicate-key.js";

export type Entry<Content> = Content & { _id: number };

/**
 * A log without gaps, like a service's own, for what is worked out from read models rather than decided. A writer appends
 * right after the end that it saw before it read anything, or not at all. So what was worked out from an older state
 * can never land after what was worked out from a newer one.
 */
export interface DerivedLog<Content> {
  /** For queries. They should go no further than `last`. */
  entries: Collection<Entry<Content>>;
  /** The last entry, made sure to be stored for good. */
  last: () => Promise<Entry<Content> | undefined>;
  /** False when another writer was first. Some of the entries may be stored even so. */
  appendAfter: (position: number, contents: Content[]) => Promise<boolean>;
}

export async function openDerivedLog<Content extends { id: string }>(
  db: Db,
  name: string,
  indexes: IndexDescription[],
): Promise<DerivedLog<Content>> {
  const entries = db.collection<Entry<{ id: string }>>(name, { readConcern: { level: "majority" } });
  await entries.createIndexes(indexes);
  let durable: string | undefined;
  return {
    entries: entries as unknown as Collection<Entry<Content>>,
    async last() {
      const last = await entries.findOne({}, { sort: { _id: -1 } });
      if (!last || last.id === durable) return (last ?? undefined) as Entry<Content> | undefined;
      // An update that changes nothing waits for the journal like any other.
      const same: Filter<typeof last> = { _id: last._id, id: last.id };
      if ((await entries.updateOne(same, { $set: { id: last.id } })).matchedCount === 0)
        throw new StoreUnavailable(`Entry ${last._id} of ${name} was taken back.`);
      durable = last.id;
      return last as Entry<Content>;
    },
    async appendAfter(position, contents) {
      try {
        await entries.insertMany(contents.map((content, index) => ({ _id: position + 1 + index, ...content })));
        durable = contents.at(-1)?.id;
        return true;
      } catch (error) {
        if (isDuplicateKey(error)) return false;
        throw error;
      }
    },
  };
}

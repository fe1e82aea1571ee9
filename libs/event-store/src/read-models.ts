import type { ServiceName } from "@retort/contracts";
import type { Collection, CollectionOptions, Db, Document, IndexDescription } from "mongodb";
import type { CheckpointDocument } from "./following/consumer.js";

/** Whatever is in a collection with this prefix follows from events, and can be dropped. */
const PREFIX = "view.";

export async function openReadModel<Doc extends Document>(
  db: Db,
  name: string,
  indexes: IndexDescription[] = [],
): Promise<Collection<Doc>> {
  const collection = db.collection<Doc>(PREFIX + name);
  if (indexes.length > 0) await collection.createIndexes(indexes);
  return collection;
}

/** How far the read models have come in each log. It is dropped with them, which is what makes them rebuild. */
export function projectionCheckpoints(db: Db): Collection<CheckpointDocument> {
  return db.collection(`${PREFIX}checkpoints`);
}

/** How far the relay and the reactions have come. A rebuild leaves these alone. */
export function workCheckpoints(db: Db, options?: CollectionOptions): Collection<CheckpointDocument> {
  return db.collection("checkpoints", options);
}

/** Makes the next start rebuild every read model of a service. The service must not be running. */
export async function dropReadModels(db: Db): Promise<void> {
  // First the checkpoints: if this is cut short, replaying over what is left does no harm.
  await projectionCheckpoints(db).drop();
  for (const collection of await db.collections()) {
    if (collection.collectionName.startsWith(PREFIX)) await collection.drop();
  }
}

/** How far a service's read models have come in each log, at one moment. */
export type Checkpoints = Partial<Record<ServiceName, number>>;

export async function readCheckpoints(db: Db): Promise<Checkpoints> {
  const documents = await projectionCheckpoints(db).find().toArray();
  return Object.fromEntries(documents.map(({ _id, position }) => [_id, position]));
}

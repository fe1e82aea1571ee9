import type { Commit } from "@retort/contracts";
import type { Projection } from "@retort/event-store";
import type { Db, Document } from "mongodb";

/** A log with one commit for each entry, a minute apart from `firstMinute` on. */
export function logOf<Event>(entries: [stream: string, ...events: Event[]][], firstMinute = 0): Commit<Event>[] {
  return entries.map(([stream, ...events], index) => ({
    position: index + 1,
    id: `${stream} ${index}`,
    stream,
    version: entries.slice(0, index + 1).filter(([other]) => other === stream).length,
    time: new Date(Date.UTC(2024, 0, 1, 0, firstMinute + index)),
    actor: { userId: 2, username: "member" },
    cause: null,
    traceparent: null,
    events,
  }));
}

export async function deliver(
  projections: Projection[],
  ...batches: [source: Projection["source"], commits: Commit[]][]
): Promise<void> {
  for (const [source, commits] of batches) {
    for (const projection of projections) if (projection.source === source) await projection.apply(commits);
  }
}

/** Every read model of a database, without what only records how it was written. */
export async function readModelsOf(db: Db): Promise<Record<string, Document[]>> {
  const models: Record<string, Document[]> = {};
  for (const collection of await db.collections()) {
    if (!/^view\.(?!checkpoints)/.test(collection.collectionName)) continue;
    const documents = await collection.find({}, { projection: { rev: 0 }, sort: { _id: 1 } }).toArray();
    if (documents.length > 0) models[collection.collectionName] = documents;
  }
  return models;
}

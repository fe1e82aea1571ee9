import type { ServiceName } from "@retort/contracts";
import type { Checkpoints, Stored } from "@retort/event-store";
import type { Collection, Filter } from "mongodb";

/**
 * Keeps something in memory as current as the read models. `load` takes in all that changed after a position; it runs one
 * at a time, and only when the checkpoint has moved. It must read with no upper bound: a document that has changed again
 * since the checkpoint still holds the changes before.
 */
export function trackChanges(
  load: (after: number, checkpoint: number) => Promise<void>,
): (checkpoint: number | undefined) => Promise<void> {
  let cursor = 0;
  let loading: Promise<void> | undefined;
  return async (checkpoint = 0) => {
    while (cursor < checkpoint) {
      await (loading ??= load(cursor, checkpoint)
        .then(() => void (cursor = checkpoint))
        .finally(() => (loading = undefined)));
    }
  };
}

/** A small read model held whole in memory, arranged by `arrange` whenever it changes. */
export function mirror<State, View>(
  collection: Collection<Stored<State>>,
  source: ServiceName,
  arrange: (documents: Stored<State>[]) => View,
): (checkpoints: Checkpoints) => Promise<View> {
  const documents = new Map<string, Stored<State>>();
  let view = arrange([]);
  const catchUp = trackChanges(async (after) => {
    const changed = await collection.find({ [`seen.${source}`]: { $gt: after } } as Filter<Stored<State>>).toArray();
    for (const document of changed as Stored<State>[]) documents.set(document._id, document);
    if (changed.length > 0) view = arrange([...documents.values()]);
  });
  return async (checkpoints) => {
    await catchUp(checkpoints[source]);
    return view;
  };
}

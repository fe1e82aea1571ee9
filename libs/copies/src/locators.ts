import { type CompoundEvent, compoundOfStream, fold } from "@retort/contracts";
import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Collection, Db, IndexDescription } from "mongodb";
import { evolveLocator, type Locator, newLocator } from "./compound-ids.js";

export type LocatorDocument = Locator & { idKeys: string[]; ordinal: number };

export interface LocatorCopy {
  projection: Projection;
  collection: Collection<Stored<LocatorDocument>>;
}

const RELEVANT = new Set<CompoundEvent["type"]>([
  "CompoundCreated",
  "CompoundMoved",
  "AuthorChanged",
  "VisibilityChanged",
  "VirtualIdChanged",
  "SubstanceIdChanged",
  "CompoundDeleted",
]);

/** Where each compound is, what it is called and whose it is: all that other services know of it. No structure. */
export async function openLocatorCopy(db: Db, index: IndexDescription): Promise<LocatorCopy> {
  const collection = await openReadModel<Stored<LocatorDocument>>(db, "compounds", [index]);
  const projection = foldProjection<"compound", LocatorDocument>({
    source: "compound",
    collection,
    keyOf: (event, { stream }) => (RELEVANT.has(event.type) ? compoundOfStream(stream) : undefined),
    evolve(before, event, { position }) {
      const after =
        event.type === "CompoundCreated"
          ? { ...newLocator(event), ordinal: position }
          : before && evolveLocator(before, event);
      return after && { ...after, idKeys: after.knownIds.map(fold) };
    },
  });
  return { collection, projection };
}

import type { Actor, AttachmentEvent, TaggingEvent } from "@retort/contracts";
import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Collection, Db } from "mongodb";

/** One commit of the tagging or attachment service about a compound. */
export interface Annotation {
  contentId: string;
  position: number;
  time: Date;
  actor: Actor | null;
  events: (TaggingEvent | AttachmentEvent)[];
}

export type Annotations = Collection<Stored<Annotation>>;

/** The compound's own events need no copy: its history reads them from the log. */
export async function openAnnotations(db: Db): Promise<{ collection: Annotations; projections: Projection[] }> {
  const collection = await openReadModel<Stored<Annotation>>(db, "annotations", [
    { key: { contentId: 1, position: 1 } },
  ]);
  const projections = (["tagging", "attachment"] as const).map((source) =>
    foldProjection<typeof source, Annotation>({
      source,
      collection,
      keyOf: (event, { position }) =>
        event.type === "AttachmentAdded" || ("kind" in event && event.kind === "compound")
          ? `${source} ${position}`
          : undefined,
      evolve: (before, event, { position, time, actor }) =>
        "contentId" in event
          ? { contentId: event.contentId, position, time, actor, events: [...(before?.events ?? []), event] }
          : before,
    }),
  );
  return { collection, projections };
}

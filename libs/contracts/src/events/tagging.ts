import Type from "typebox";
import { Chunk, type EventsOf, Id, RowFailures, Text, Texts } from "./shapes.js";

const change = {
  contentId: Text,
  kind: Type.Enum(["compound", "hypothesis", "designSet"]),
  projectId: Id,
  tags: Texts,
};

export const taggingEvents = {
  TagsAdded: Type.Object(change),
  TagsRemoved: Type.Object(change),
  RowsTagged: Type.Object({ chunk: Chunk, failures: RowFailures }),
};

export type TaggingEvent = EventsOf<typeof taggingEvents>;

export function evolveTags(tags: readonly string[], event: TaggingEvent): readonly string[] {
  if (event.type === "TagsAdded") return [...new Set([...tags, ...event.tags])];
  if (event.type === "TagsRemoved") return tags.filter((tag) => !event.tags.includes(tag));
  return tags;
}

import { evolveTags, type Limits, requireWithin, type TaggingEvent } from "@retort/contracts";
import type { Evolution } from "@retort/event-store";

export type Target = Omit<Extract<TaggingEvent, { type: "TagsAdded" }>, "type" | "tags">;

export interface TagCommand {
  type: "AddTags" | "ReplaceTags" | "RemoveTags";
  target: Target;
  tags: readonly string[];
  limits: Limits;
}

export const tagEvolution: Evolution<readonly string[], TaggingEvent> = { initial: [], evolve: evolveTags };

export function tagStream(contentId: string): string {
  return `tags-${contentId}`;
}

export function decide({ type, target, tags, limits }: TagCommand, current: readonly string[]): TaggingEvent[] {
  const added = type === "RemoveTags" ? [] : tags.filter((tag) => !current.includes(tag));
  const removed = type === "AddTags" ? [] : current.filter((tag) => tags.includes(tag) === (type === "RemoveTags"));
  const events: TaggingEvent[] = [];
  if (removed.length > 0) events.push({ type: "TagsRemoved", ...target, tags: removed });
  if (added.length > 0) {
    requireWithin(limits, "tags", current.length - removed.length + added.length, "The number of tags");
    events.push({ type: "TagsAdded", ...target, tags: added });
  }
  return events;
}

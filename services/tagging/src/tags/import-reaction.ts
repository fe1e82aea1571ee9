import { type Actor, type CompoundEvent, Refusal, type RowFailure, type TaggingEvent } from "@retort/contracts";
import { answerOnce, type Draft, type Reaction, reaction, replay } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { decide, tagEvolution, tagStream } from "./decider.js";

type RowsImported = Extract<CompoundEvent, { type: "RowsImported" }>;

/** Adds the tags of imported rows. The compound service names each compound of a chunk once. */
export function tagImportedRows({ log, settings: { limits } }: ServiceContext<"tagging">): Reaction {
  function tag({ chunk, tags: rows }: RowsImported, actor: Actor | null): Promise<void> {
    return answerOnce<TaggingEvent>(log, { receipt: `tagged-${chunk}`, cause: chunk, actor }, async () => {
      const streams = await log.loadMany(rows.map(({ contentId }) => tagStream(contentId)));
      const drafts: Draft<TaggingEvent>[] = [];
      const failures: RowFailure[] = [];
      for (const { row, contentId, projectId, tags } of rows) {
        const stream = tagStream(contentId);
        const commits = streams.get(stream) ?? [];
        if (commits.some(({ cause }) => cause === chunk)) continue;
        const { state, version } = replay(tagEvolution, commits);
        try {
          const events = decide(
            { type: "AddTags", target: { contentId, projectId, kind: "compound" }, tags, limits },
            state,
          );
          if (events.length > 0) drafts.push({ stream, version: version + 1, actor, cause: chunk, events });
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          failures.push({ row, contentId, cause: `The compound was saved without its tags. ${error.message}` });
        }
      }
      return { drafts, answer: { type: "RowsTagged", chunk, failures } };
    });
  }

  return reaction("compound", (event, { actor }) =>
    event.type === "RowsImported" && event.tags.length > 0 ? tag(event, actor) : undefined,
  );
}

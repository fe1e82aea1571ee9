import { type Checkpoints, giveWay } from "@retort/event-store";
import type { Filter } from "mongodb";
import { type CompoundDocument, type CompoundViews, type Edit, editOf, SHARED } from "../compounds/view.js";
import type { NamingEvent, Namings } from "../history/namings.js";
import type { Published } from "./log.js";

/** Compounds that may need a record, and how far publishing has come once they have it. */
export interface Batch {
  views: CompoundDocument[];
  reached: Partial<Published>;
  renaming?: Edit;
}

const BATCH = 250;
const READ = { projection: { "derived.entry": 0, idKeys: 0, tagKeys: 0 }, batchSize: BATCH + 1 };

function referringTo(event: NamingEvent): Filter<CompoundDocument>[] {
  if ("username" in event) return [{ authorId: event.userId }, { assigneeId: event.userId }];
  if ("contentId" in event) return [{ parentId: event.contentId }];
  if ("projectId" in event) return [{ projectId: event.projectId }];
  return "statusId" in event ? [{ statusId: event.statusId }] : [];
}

interface Sources {
  views: CompoundViews;
  namings: Namings;
  designSetsOf: (hypothesisIds: string[]) => string[];
}

/** What has changed between `published` and the read models' checkpoints. It reads each batch only when that is asked for. */
export async function* worklist(
  { views, namings, designSetsOf }: Sources,
  published: Published,
  checkpoints: Checkpoints,
): AsyncGenerator<Batch> {
  for (const source of ["compound", "tagging"] as const) {
    const [field, checkpoint] = [`seen.${source}`, checkpoints[source] ?? 0];
    for (let position = published[source]; position < checkpoint;) {
      const changed = views.find({ [field]: { $gt: position } }, { ...READ, sort: field, limit: BATCH });
      // The driver decodes documents only as they are taken.
      if (await changed.hasNext()) await giveWay(changed.bufferedCount());
      const found = await changed.toArray();
      position = Math.min(checkpoint, found[BATCH - 1]?.seen[source] ?? checkpoint);
      yield { views: found, reached: { [source]: position } };
    }
  }

  for (const source of ["catalog", "gateway"] as const) {
    const checkpoint = checkpoints[source] ?? 0;
    if (published[source] >= checkpoint) continue;
    const range = { source, position: { $gt: published[source], $lte: checkpoint } };
    for (const naming of await namings.find(range, { sort: "position" }).toArray()) {
      const $or = [...naming.events.flatMap(referringTo), { parentId: { $in: designSetsOf(naming.keys) } }];
      const ids = await views
        .find({ $or, audience: SHARED }, { projection: { _id: 1 }, batchSize: 10_000 })
        .map(({ _id }) => _id)
        .toArray();
      for (let from = 0; from < ids.length; from += BATCH) {
        const found = await views.find({ _id: { $in: ids.slice(from, from + BATCH) } }, READ).toArray();
        const done = from + BATCH >= ids.length;
        yield { views: found, reached: { [source]: naming.position - (done ? 0 : 1) }, renaming: editOf(naming) };
      }
    }
    yield { views: [], reached: { [source]: checkpoint } };
  }
}

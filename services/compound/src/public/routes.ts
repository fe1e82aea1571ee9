import { canReadCompound, readScope } from "@retort/access";
import { type Caller, Refusal, routes } from "@retort/contracts";
import { Answer, JSON_TYPE, type ServiceContext } from "@retort/service";
import { readLimit } from "../export/paging.js";
import type { Stores } from "../stores.js";
import { type Cursor, MARK_LENGTH, readCursor, writeCursor } from "./cursor.js";
import type { PublicLog, RecordEntry } from "./log.js";
import type { Publisher } from "./publisher.js";

const MOST = 10_000;

function highest(positions: Cursor["positions"]): number {
  return [...positions.values()].reduce((a, b) => Math.max(a, b), 0);
}

export function serveChanges(
  { serve, settings }: ServiceContext<"compound">,
  { views, names }: Stores,
  { log, publisher }: { log: PublicLog; publisher: Publisher },
): void {
  async function markAt(position: number): Promise<string | undefined> {
    if (position === 0) return "";
    return (await log.entries.findOne({ _id: position }, { projection: { id: 1 } }))?.id.slice(0, MARK_LENGTH);
  }

  /**
   * Today's rules decide: of a compound that has since become private, only the removal is given. Until that removal is
   * there, the page ends before the compound, which could yet be shared again without one.
   */
  async function permitted(caller: Caller, found: RecordEntry[]): Promise<{ given: RecordEntry[]; stop?: number }> {
    const projection = { projectId: 1, authorId: 1, private: 1 };
    const ids = [...new Set(found.map(({ contentId }) => contentId))];
    const closed = await views.find({ _id: { $in: ids }, private: true }, { projection }).toArray();
    const hidden = await log.latestOf(closed.filter((view) => !canReadCompound(caller, view)).map(({ _id }) => _id));
    const stop = found.find(({ contentId, removal }) => !removal && hidden.get(contentId)?.removal === false)?._id;
    const given = found.filter(
      ({ _id, contentId, removal }) => _id < (stop ?? Infinity) && (removal || !hidden.has(contentId)),
    );
    return { given, stop };
  }

  serve(routes.listChanges, async ({ caller, query }) => {
    const limit = Math.min(MOST, readLimit({ limit: query.limit }, settings.limits));
    const cursor = readCursor(query.cursor);
    if ((await markAt(highest(cursor.positions))) !== cursor.mark) {
      throw new Refusal(
        "CURSOR_EXPIRED",
        "The cursor is from another hub, or from before a backup was restored. Start again without one.",
      );
    }
    const current = await publisher.catchUp();
    const head = (await log.last())?._id ?? 0;
    const readable = readScope(caller).projects ?? [...(await names()).catalog.projects.keys()];
    const positions = new Map(readable.map((project) => [project, cursor.positions.get(project) ?? 0]));

    // The projects that are furthest behind are read up to the next ones, and go on together with those.
    const changes: string[] = [];
    let hasMore = false;
    for (const after of [...new Set(positions.values())].sort((a, b) => a - b)) {
      const projects = readable.filter((project) => positions.get(project) === after);
      const upTo = [...positions.values()].reduce((least, at) => (at > after ? Math.min(least, at) : least), head);
      const page = await log.between(after, upTo, limit, { projectId: { $in: projects } });
      const { given, stop } = await permitted(caller, page.found);
      const position = stop === undefined ? page.position : stop - 1;
      for (const project of projects) positions.set(project, position);
      for (const { json } of given) changes.push(json);
      hasMore = position < head;
      if (changes.length > 0 || position < upTo) break;
    }
    const nextCursor = writeCursor({ positions, mark: (await markAt(highest(positions))) ?? "" });
    const rest = JSON.stringify({ nextCursor, hasMore: hasMore || !current });
    return new Answer(`{"changes":[${changes.join()}],${rest.slice(1)}`, JSON_TYPE);
  });
}

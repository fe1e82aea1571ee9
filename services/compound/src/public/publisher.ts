import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type Checkpoints,
  giveWay,
  keepDoing,
  readCheckpoints,
  type Running,
  workCheckpoints,
} from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import type { Namings } from "../history/namings.js";
import type { Stores } from "../stores.js";
import { readFormat } from "../structures/structures.js";
import { type PublicEntry, type PublicLog, publicFeed, type Published, recordOf } from "./log.js";
import { needsCxsmiles, nextRecord, REMOVED } from "./record.js";
import { type Batch, worklist } from "./worklist.js";

export interface Publisher extends Running {
  /** Once the read models have caught up. */
  start: () => void;
  /** Waits, briefly, until all that the read models show now is published. False when that takes longer. */
  catchUp: () => Promise<boolean>;
}

const POLL_MS = 30_000;
const PATIENCE_MS = 2000;
const GIVE_WAY_MS = 200;
/** After looking at this many compounds that needed no record, it notes how far it is, to spare the next start the same. */
const NOTE_AFTER = 5000;
const REBUILT = { _id: "publish all again" };

function isBehind(checkpoints: Checkpoints, published: Published | undefined): boolean {
  return Object.entries(published ?? {}).some(([source, at]) => (checkpoints[source as keyof Published] ?? 0) < at);
}

/** Every compound is still to be looked at, with the names of the day, so no earlier renaming matters. */
function beginning({ catalog = 0, gateway = 0 }: Checkpoints): Published {
  return { compound: 0, tagging: 0, catalog, gateway };
}

/**
 * Compares the compounds that changed with what analysts were last told, and appends the difference. It works from the
 * state and not from the events, so no event of a compound's private time has a way out. Open it before projections run.
 */
export async function openPublisher(
  { db, board, transport, logger, settings }: ServiceContext<"compound">,
  { views, names: currentNames, structures }: Stores,
  { log, namings }: { log: PublicLog; namings: Namings },
): Promise<Publisher> {
  // A rebuild may work properties out differently, so afterwards every compound is compared again.
  const notes = workCheckpoints(db);
  if ((await log.last()) && (await readCheckpoints(db)).compound === undefined)
    await notes.updateOne(REBUILT, { $set: { position: 0 } }, { upsert: true });
  let rebuilt = (await notes.findOne(REBUILT)) !== null;
  /** Progress that needed no entry. It holds for as long as the log ends where it did. */
  let own: { after: string | undefined; published: Published; unnoted: number } | undefined;
  let stopping = false;

  async function entriesFor({ views: batch, renaming }: Batch, published: Published): Promise<PublicEntry[]> {
    if (batch.length === 0) return [];
    const special = batch.filter(needsCxsmiles);
    const [latest, names, spelled] = await Promise.all([
      log.latestOf(batch.map(({ _id }) => _id)),
      currentNames(),
      structures.convert(
        special.map(({ source }) => source),
        readFormat("cxsmiles:u"),
      ),
    ]);
    await giveWay(batch.length);
    return batch.flatMap((view) => {
      const [last, outcome, id] = [latest.get(view._id), spelled[special.indexOf(view)], randomUUID()];
      const cxsmiles = outcome?.ok ? outcome.value : null;
      const record = nextRecord(last && recordOf(last), view, { names, eventId: id, cxsmiles, renaming });
      if (!record) return [];
      const { content_id: contentId, project_id: projectId, sequence, event_type: type } = record;
      return { id, published, contentId, projectId, sequence, removal: type === REMOVED, json: JSON.stringify(record) };
    });
  }

  /** False when it has to start over, as when another replica was publishing too. */
  async function publishAll(onAppended: () => void): Promise<boolean> {
    const last = await log.last();
    const { checkpoints, catalog } = await currentNames();
    let position = last?._id ?? 0;
    if (!own || own.after !== last?.id)
      own = { after: last?.id, published: last?.published ?? beginning(checkpoints), unnoted: 0 };
    // Read models that are being rebuilt show the past.
    if (isBehind(checkpoints, own.published)) return true;
    if (rebuilt) {
      if (!(await log.appendAfter(position, [{ id: randomUUID(), published: beginning(checkpoints) }]))) return false;
      await notes.deleteOne(REBUILT);
      rebuilt = false;
      return false;
    }

    const designSetsOf = (ids: string[]): string[] =>
      [...catalog.sections.values()].flatMap(({ hypothesisId, contentId }) =>
        hypothesisId !== null && ids.includes(hypothesisId) ? contentId : [],
      );
    for await (const batch of worklist({ views, namings, designSetsOf }, own.published, checkpoints)) {
      const published: Published = { ...own.published, ...batch.reached };
      const entries = await entriesFor(batch, own.published);
      const unnoted: number = entries.length > 0 ? 0 : own.unnoted + batch.views.length;
      // Only the last entry says that the batch is done, since an insert can stop half-way.
      const closing = entries.pop() ?? (unnoted >= NOTE_AFTER ? { id: randomUUID() } : undefined);
      if (closing) {
        if (!(await log.appendAfter(position, [...entries, { ...closing, published }]))) return false;
        position += entries.length + 1;
        onAppended();
      }
      own = { after: closing?.id ?? own.after, published, unnoted: closing ? 0 : unnoted };
      if (stopping) return false;
    }
    return true;
  }

  const waiting: (() => void)[] = [];
  let running: (Running & { wake: () => void }) | undefined;
  return {
    start() {
      const relay = transport.broadcast(publicFeed(log, settings.limits), { db, logger });
      const loop = keepDoing("Publishing changes", { logger, pollMs: POLL_MS }, async () => {
        const served = waiting.length;
        if (!(await publishAll(relay.wake))) return sleep(Math.random() * GIVE_WAY_MS, true);
        for (const resolve of waiting.splice(0, served)) resolve();
        return false;
      });
      const unwatch = board.watch(loop.wake);
      running = { wake: loop.wake, stop: () => (unwatch(), loop.stop().then(relay.stop)) };
    },
    catchUp() {
      const done = new Promise<boolean>((resolve) => waiting.push(() => resolve(true)));
      running?.wake();
      return Promise.race([done, sleep(PATIENCE_MS, false, { ref: false })]);
    },
    async stop() {
      stopping = true;
      await running?.stop();
    },
  };
}

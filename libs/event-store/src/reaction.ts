import type { Actor, Commit, CommitOf, EventOf, ServiceName } from "@retort/contracts";
import { untilUncontested } from "./aggregate.js";
import { giveWay } from "./giving-way.js";
import type { Draft } from "./log/documents.js";
import type { EventLog } from "./log/event-log.js";

/** Turns another service's events into commands. It may be given a commit again, and must then do nothing. */
export interface Reaction {
  source: ServiceName;
  /** `waiting` are the commits after it that have arrived already. Each will be given in its turn. */
  react: (commit: Commit, waiting: Commit[]) => Promise<void>;
}

export function reaction<Source extends ServiceName>(
  source: Source,
  react: (
    event: EventOf[Source],
    commit: CommitOf<Source>,
    waiting: CommitOf<Source>[],
  ) => Promise<unknown> | undefined,
): Reaction {
  return {
    source,
    async react(given, waiting) {
      const commit = given as CommitOf<Source>;
      for (const event of commit.events) await react(event, commit, waiting as CommitOf<Source>[]);
    },
  };
}

export interface Plan<Event> {
  /** At most one for each stream, and none for a stream that already has a commit with this cause. */
  drafts: Draft<Event>[];
  answer: Event;
}

/**
 * For a reaction that changes many streams: stores its commits, and then a receipt in a stream of its own. Cut short, it
 * plans again and does the rest. Once the receipt is there it never acts again, so it cannot undo a later edit.
 */
export async function answerOnce<Event>(
  log: EventLog<Event>,
  { receipt, cause, actor }: { receipt: string; cause: string; actor: Actor | null },
  plan: () => Promise<Plan<Event>>,
): Promise<void> {
  const answered = async (): Promise<boolean> => (await log.load(receipt)).length > 0;
  if (await answered()) return;
  await untilUncontested(receipt, async () => {
    const { drafts, answer } = await plan();
    // Asked again after the streams were read: a replica that was paused in between may have been overtaken.
    if (await answered()) return true;
    await giveWay(drafts.length);
    const commits = await Promise.all(drafts.map(log.append));
    if (commits.includes(null)) return undefined;
    await log.append({ stream: receipt, version: 1, actor, cause, events: [answer] });
    return true;
  });
}

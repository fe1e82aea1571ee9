import type { Commit } from "@retort/contracts";
import type { Collection } from "mongodb";
import { withinTraceOf } from "../tracing.js";

export interface CheckpointDocument {
  _id: string;
  position: number;
}

/** Takes the commits of one log in order, and remembers in the database how far it has come. */
export interface Consumer<Event = unknown> {
  position: () => number;
  /** Reads the checkpoint again: another replica may have gone on meanwhile. */
  refresh: () => Promise<number>;
  /** Handles the commits that come right after `position`. */
  consume: (commits: Commit<Event>[]) => Promise<void>;
  /** Starts again from the first commit. */
  rewind: () => Promise<void>;
}

interface ConsumerOptions<Event> {
  name: string;
  /** What traces call its work; `name` unless given. */
  spanName?: string;
  checkpoints: Collection<CheckpointDocument>;
  /** Gives false when the checkpoint can wait. It may get a batch again, and must then change nothing. */
  handle: (commits: Commit<Event>[]) => Promise<boolean>;
  /** No other process goes by the stored checkpoint, so no batch need wait for it. */
  alone?: boolean;
  onAdvance?: (position: number) => void;
}

const LAZY_CHECKPOINT_MS = 1000;

export async function openConsumer<Event>(options: ConsumerOptions<Event>): Promise<Consumer<Event>> {
  const { name, spanName = name, checkpoints, handle, alone, onAdvance } = options;
  let position = 0;
  let lazy: NodeJS.Timeout | undefined;

  function advance(to: number): number {
    if (to > position) {
      position = to;
      onAdvance?.(to);
    }
    return position;
  }

  const store = (to: number): Promise<unknown> =>
    checkpoints.updateOne({ _id: name }, { $max: { position: to } }, { upsert: true });

  // If such a checkpoint is lost, its batch is only handled again.
  function storeLater(): void {
    lazy ??= setTimeout(() => {
      lazy = undefined;
      store(position).catch(() => undefined);
    }, LAZY_CHECKPOINT_MS).unref();
  }

  const refresh = async (): Promise<number> => advance((await checkpoints.findOne({ _id: name }))?.position ?? 0);
  await refresh();
  return {
    refresh,
    position: () => position,
    async consume(commits) {
      const last = commits.at(-1)?.position ?? position;
      await withinTraceOf(commits, spanName, async () =>
        (await handle(commits)) && !alone ? store(last) : storeLater(),
      );
      advance(last);
    },
    async rewind() {
      await checkpoints.deleteOne({ _id: name });
      position = 0;
    },
  };
}

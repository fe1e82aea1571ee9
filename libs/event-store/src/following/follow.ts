import type { Logger } from "pino";
import type { Feed } from "../log/event-log.js";
import type { Consumer } from "./consumer.js";
import { persist, type Running } from "./persistence.js";

/** Feeds a consumer from a log of this process, whenever the log is ahead of it. */
export function follow<Event>(
  feed: Feed<Event>,
  consumer: Consumer<Event>,
  logger: Logger,
): Running & { wake: () => void } {
  const ending = new AbortController();
  const { signal } = ending;
  let working: Promise<void> | undefined;
  const behind = (): boolean => !signal.aborted && consumer.position() < feed.head();

  async function step(): Promise<void> {
    if (!feed.wroteNext(consumer.position())) await consumer.refresh();
    if (behind()) await consumer.consume(await feed.read(consumer.position()));
  }

  async function work(): Promise<void> {
    do await persist("Following the log", { logger, signal }, step);
    while (behind());
    working = undefined;
  }

  function wake(): void {
    if (behind()) working ??= work();
  }

  const unwatch = feed.watch(wake);
  wake();
  return {
    wake,
    async stop() {
      unwatch();
      ending.abort();
      await working;
    },
  };
}

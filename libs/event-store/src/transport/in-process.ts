import type { ServiceName } from "@retort/contracts";
import type { Mark } from "../following/board.js";
import { follow } from "../following/follow.js";
import type { Running } from "../following/persistence.js";
import type { Feed } from "../log/event-log.js";
import type { Transport } from "./transport.js";

function running(stop: () => unknown): Running {
  return {
    stop: async () => {
      await stop();
    },
  };
}

/** For services that share a process: a listener is handed the commits straight from their log. */
export function createInProcessTransport(): Transport {
  const feeds = new Map<ServiceName, Feed>();
  const onPublish = new Set<(source: ServiceName, feed: Feed) => void>();
  const marks = new Map<string, Mark>();
  const listeners = new Set<(mark: Mark) => void>();

  return {
    publish(source, feed) {
      feeds.set(source, feed);
      for (const attach of onPublish) attach(source, feed);
      return running(() => feeds.delete(source));
    },
    broadcast: () => ({ ...running(() => undefined), wake: () => undefined }),
    backlogs: () => Promise.resolve([]),
    subscribe(_group, consumers, { logger }) {
      const followers = new Map<ServiceName, Running>();
      const attach = (source: ServiceName, feed: Feed): void => {
        const consumer = consumers.get(source);
        if (!consumer) return;
        void followers.get(source)?.stop();
        followers.set(source, follow(feed, consumer, logger));
      };
      for (const [source, feed] of feeds) attach(source, feed);
      onPublish.add(attach);
      return running(() => {
        onPublish.delete(attach);
        return Promise.all([...followers.values()].map((follower) => follower.stop()));
      });
    },
    announce(mark) {
      marks.set(`${mark.listener} ${mark.source}`, mark);
      for (const listener of listeners) listener(mark);
    },
    listen(onMark) {
      listeners.add(onMark);
      for (const mark of marks.values()) onMark(mark);
      return running(() => listeners.delete(onMark));
    },
    isUp: () => true,
    close: () => Promise.resolve(),
  };
}

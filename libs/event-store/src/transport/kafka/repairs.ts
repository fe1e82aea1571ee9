import { setTimeout as sleep } from "node:timers/promises";
import type { ServiceName } from "@retort/contracts";
import type { Db } from "mongodb";
import type { Logger } from "pino";
import type { Feed } from "../../log/event-log.js";
import { createClient, type KafkaSettings } from "./client.js";
import { rewindPublicRelay } from "./public-relay.js";
import { messageWriter } from "./relay.js";
import { createSender } from "./sender.js";
import { countMessages, eventsTopic, listTopics, publicTopic } from "./topics.js";

/** What an operator can do to the topics. All of it is safe while the hub runs. */
export interface Repairs {
  /** Sends a log's commits after a position again. Listeners pass over those that they have. */
  resend: (source: ServiceName, feed: Feed, after: number, onProgress?: (position: number) => void) => Promise<void>;
  /** Has the compound service send the analysts' topic again, from its start. */
  rewindPublic: (db: Db) => Promise<void>;
  /** Those of the hub's topics that hold events. */
  topicsInUse: () => Promise<string[]>;
}

export function openRepairs(settings: KafkaSettings, logger: Logger): Repairs {
  const kafka = createClient(settings, logger);
  return {
    async resend(source, feed, after, onProgress) {
      const sender = createSender(kafka, eventsTopic(settings, source));
      const toMessage = messageWriter(source);
      try {
        for (let position = after; position < feed.head();) {
          const commits = await feed.read(position);
          const send = (): Promise<number> => sender.send(commits.map(toMessage));
          // A topic that was created just now takes a moment to get its leader.
          await send().catch(() => sleep(2000).then(send));
          position += commits.length;
          onProgress?.(position);
        }
      } finally {
        await sender.close();
      }
    },
    rewindPublic: (db) => rewindPublicRelay(db, publicTopic(settings, 0).topic),
    async topicsInUse() {
      const own = (await listTopics(kafka)).filter(
        (name) => name.startsWith(`${settings.topicPrefix}.`) && /\.(events|public\.compounds)$/.test(name),
      );
      const counts = await Promise.all(own.map((name) => countMessages(kafka, name)));
      return own.filter((_name, index) => counts[index] !== 0);
    },
  };
}

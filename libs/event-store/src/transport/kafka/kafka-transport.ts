import type { Logger } from "pino";
import type { Transport } from "../transport.js";
import { createClient, type KafkaSettings } from "./client.js";
import { openProgress } from "./progress.js";
import { startPublicRelay } from "./public-relay.js";
import { startRelay } from "./relay.js";
import { startSubscription } from "./subscription.js";
import { eventsTopic } from "./topics.js";

export { openRepairs } from "./repairs.js";
export type { KafkaSettings };

export function createKafkaTransport(settings: KafkaSettings, logger: Logger): Transport {
  const kafka = createClient(settings, logger);
  const backlogs = new Map<string, () => number | Promise<number>>();
  return {
    ...openProgress(kafka, settings, logger),
    publish(source, feed, member) {
      const topic = eventsTopic(settings, source);
      const relay = startRelay({ kafka, topic, source, feed, ...member });
      backlogs.set(topic.topic, relay.backlog);
      return relay;
    },
    broadcast(feed, member) {
      const relay = startPublicRelay({ kafka, settings, feed, ...member });
      backlogs.set(relay.topic, relay.backlog);
      return relay;
    },
    backlogs: () => Promise.all([...backlogs].map(async ([topic, count]) => [topic, await count()])),
    subscribe: (group, consumers, member) => startSubscription({ kafka, settings, group, consumers, ...member }),
  };
}

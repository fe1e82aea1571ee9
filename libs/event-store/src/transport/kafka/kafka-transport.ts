import type { Logger } from "pino";
import type { Transport } from "../transport.js";
import { createClient, type KafkaSettings } from "./client.js";
import { openProgress } from "./progress.js";
import { startRelay } from "./relay.js";
import { startSubscription } from "./subscription.js";
import { eventsTopic } from "./topics.js";

export type { KafkaSettings };

export function createKafkaTransport(settings: KafkaSettings, logger: Logger): Transport {
  const kafka = createClient(settings, logger);
  return {
    ...openProgress(kafka, settings, logger),
    publish: (source, feed, member) =>
      startRelay({ kafka, topic: eventsTopic(settings, source), source, feed, ...member }),
    subscribe: (group, consumers, member) => startSubscription({ kafka, settings, group, consumers, ...member }),
  };
}

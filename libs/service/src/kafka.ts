import type { Transport } from "@retort/event-store";
import { createKafkaTransport } from "@retort/event-store/kafka";
import type { Logger } from "pino";
import { required, type Settings } from "./settings/settings.js";

export function openKafka(settings: Settings, logger: Logger): Transport {
  const { topicPrefix, replicationFactor } = settings;
  return createKafkaTransport({ brokers: required(settings, "kafkaBrokers"), topicPrefix, replicationFactor }, logger);
}

import type { Transport } from "@retort/event-store";
import { createKafkaTransport, type KafkaSettings } from "@retort/event-store/kafka";
import type { Logger } from "pino";
import { required, type Settings } from "./settings/settings.js";

export function kafkaSettings(settings: Settings): KafkaSettings {
  const { topicPrefix, replicationFactor, publicPartitions, schemaRegistryUrl } = settings;
  const { kafkaTls, kafkaCa: ca, kafkaCert: cert, kafkaKey: key } = settings;
  const { kafkaSasl: mechanism, kafkaUsername: username = "", kafkaPassword: password = "" } = settings;
  return {
    brokers: required(settings, "kafkaBrokers"),
    ...{ topicPrefix, replicationFactor, publicPartitions, schemaRegistryUrl },
    tls: kafkaTls || ca || cert ? { ca, cert, key } : undefined,
    sasl: mechanism && { mechanism, username, password },
  };
}

export function openKafka(settings: Settings, logger: Logger): Transport {
  return createKafkaTransport(kafkaSettings(settings), logger);
}

import { PUBLIC_SUBJECT, type ServiceName, topicOf } from "@retort/contracts";
import type { Admin, ITopicConfig, Kafka } from "kafkajs";
import type { KafkaSettings } from "./client.js";

function topic(settings: KafkaSettings, name: string, config: Record<string, string>): ITopicConfig {
  return {
    topic: `${settings.topicPrefix}.${name}`,
    // A service's log has one order, and a partition is the only thing in Kafka that keeps one.
    numPartitions: 1,
    replicationFactor: settings.replicationFactor ?? -1,
    configEntries: Object.entries(config).map(([key, value]) => ({ name: key, value })),
  };
}

const FOREVER = { "cleanup.policy": "delete", "retention.ms": "-1", "retention.bytes": "-1" };
const BATCH_BYTES = 1_048_588;

export function eventsTopic(settings: KafkaSettings, source: ServiceName): ITopicConfig {
  return topic(settings, topicOf(source), { ...FOREVER, "max.message.bytes": String(BATCH_BYTES) });
}

export function publicTopic(settings: KafkaSettings, recordBytes: number): ITopicConfig {
  const config = { ...FOREVER, "max.message.bytes": String(BATCH_BYTES + recordBytes) };
  return { ...topic(settings, topicOf(PUBLIC_SUBJECT), config), numPartitions: settings.publicPartitions ?? 1 };
}

export function progressTopic(settings: KafkaSettings): ITopicConfig {
  return topic(settings, "progress", { "retention.ms": "600000", "segment.ms": "600000" });
}

async function withAdmin<Result>(kafka: Kafka, work: (admin: Admin) => Promise<Result>): Promise<Result> {
  const admin = kafka.admin();
  try {
    await admin.connect();
    return await work(admin);
  } finally {
    await admin.disconnect();
  }
}

/** Creates the topics that are missing. A new one may have no leader yet; whoever uses it tries again. */
export function ensureTopics(kafka: Kafka, topics: ITopicConfig[]): Promise<void> {
  return withAdmin(kafka, async (admin) => {
    const existing = await admin.listTopics();
    for (const missing of topics.filter(({ topic: name }) => !existing.includes(name))) {
      await admin.createTopics({ topics: [missing], waitForLeaders: false }).catch((error: unknown) => {
        // kafkajs keeps the broker's reason, such as an ACL or too few brokers, out of its own message.
        const refusal = error as Error & { errors?: Error[] };
        refusal.message = `Kafka did not create ${missing.topic}: ${(refusal.errors?.[0] ?? refusal).message}`;
        throw refusal;
      });
    }
  });
}

export function countMessages(kafka: Kafka, name: string): Promise<number> {
  return withAdmin(kafka, async (admin) => {
    const partitions = await admin.fetchTopicOffsets(name);
    return partitions.reduce((sum, { high }) => sum + Number(high), 0);
  });
}

export function listTopics(kafka: Kafka): Promise<string[]> {
  return withAdmin(kafka, (admin) => admin.listTopics());
}

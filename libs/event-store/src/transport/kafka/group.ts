import { once } from "node:events";
import type { Consumer as KafkaConsumer, EachBatchPayload, ITopicConfig, Kafka } from "kafkajs";
import type { Logger } from "pino";
import { persist, type Running } from "../../following/persistence.js";
import { ensureTopics } from "./topics.js";

export type Seek = (topic: string, offset: number) => void;

interface GroupOptions {
  kafka: Kafka;
  logger: Logger;
  groupId: string;
  topics: ITopicConfig[];
  fromBeginning: boolean;
  onJoin?: (seek: Seek) => void;
  onBatch: (batch: EachBatchPayload["batch"], seek: Seek, signal: AbortSignal) => Promise<void>;
}

const HEARTBEAT_MS = 2000;

/** Stays in a consumer group until stopped. kafkajs gives up for good after some faults, so each gets a new consumer. */
export function joinGroup(options: GroupOptions): Running {
  const { kafka, logger, groupId, topics, fromBeginning, onJoin, onBatch } = options;
  const ending = new AbortController();
  const { signal } = ending;
  const ended = once(signal, "abort");

  async function run(consumer: KafkaConsumer): Promise<void> {
    const seek: Seek = (topic, offset) => consumer.seek({ topic, partition: 0, offset: String(offset) });
    const crashed = new Promise<Error>((resolve) =>
      consumer.on("consumer.crash", ({ payload }) => resolve(payload.error)),
    );
    consumer.on("consumer.group_join", () => onJoin?.(seek));
    await consumer.connect();
    await consumer.subscribe({ topics: topics.map(({ topic }) => topic), fromBeginning });
    await consumer.run({
      // Checkpoints are in MongoDB, beside what they describe.
      autoCommit: false,
      eachBatchAutoResolve: false,
      partitionsConsumedConcurrently: topics.length,
      async eachBatch(payload) {
        // kafkajs sends no heartbeat of its own while a batch is being handled.
        const beating = setInterval(() => void payload.heartbeat().catch(() => undefined), HEARTBEAT_MS);
        try {
          if (payload.batch.partition === 0) await onBatch(payload.batch, seek, signal);
          payload.resolveOffset(payload.batch.lastOffset());
        } finally {
          clearInterval(beating);
        }
      },
    });
    const outcome = await Promise.race([crashed, ended]);
    if (!Array.isArray(outcome)) throw outcome;
  }

  const done = persist(`Reading as ${groupId}`, { logger, signal }, async () => {
    await ensureTopics(kafka, topics);
    const consumer = kafka.consumer({
      groupId,
      sessionTimeout: 10_000,
      rebalanceTimeout: 15_000,
      heartbeatInterval: HEARTBEAT_MS / 2,
      maxWaitTimeInMs: 1000,
      allowAutoTopicCreation: false,
      retry: { retries: 4, initialRetryTime: 50, restartOnFailure: () => Promise.resolve(false) },
    });
    try {
      await run(consumer);
    } finally {
      await consumer.disconnect().catch(() => undefined);
    }
  });

  return {
    async stop() {
      ending.abort();
      await done;
    },
  };
}

import { type Codec, type Commit, commitCodec, type ServiceName } from "@retort/contracts";
import type { Batch, Kafka } from "kafkajs";
import type { Consumer } from "../../following/consumer.js";
import { persist, type Running } from "../../following/persistence.js";
import { parkedMessages } from "../parked.js";
import type { Member } from "../transport.js";
import type { KafkaSettings } from "./client.js";
import { joinGroup, type Seek } from "./group.js";
import { eventsTopic } from "./topics.js";

interface SubscriptionOptions extends Member {
  kafka: Kafka;
  settings: KafkaSettings;
  group: string;
  consumers: ReadonlyMap<ServiceName, Consumer>;
}

interface Reader {
  consumer: Consumer;
  codec: Codec<Commit>;
  /** The position at which it last went back to look for a missing commit. */
  wentBackAt?: number;
}

const MAX_COMMITS = 500;

/**
 * Only the commit right after the checkpoint is ever accepted, which makes repeats and strays harmless. It cannot be at a
 * lower offset than the checkpoint's number, so that is where reading resumes, and Kafka need not remember anything.
 */
export function startSubscription({ kafka, settings, group, consumers, db, logger }: SubscriptionOptions): Running {
  const readers = new Map<string, Reader>();
  for (const [source, consumer] of consumers) {
    readers.set(eventsTopic(settings, source).topic, { consumer, codec: commitCodec(source) as Codec<Commit> });
  }

  async function decode({ topic, messages }: Batch, { codec }: Reader): Promise<Commit[]> {
    const commits: Commit[] = [];
    for (const message of messages) {
      const value = message.value ?? Buffer.alloc(0);
      try {
        commits.push(codec.decode(value));
      } catch (error) {
        const parked = {
          topic,
          offset: Number(message.offset),
          value,
          reason: (error as Error).message,
          time: new Date(),
        };
        const _id = `${topic}@${message.offset}`;
        const { upsertedCount } = await parkedMessages(db).updateOne(
          { _id },
          { $setOnInsert: parked },
          { upsert: true },
        );
        if (upsertedCount > 0)
          logger.error({ topic, offset: parked.offset }, "Parked a message that cannot be decoded");
      }
    }
    return commits;
  }

  async function read(batch: Batch, reader: Reader, seek: Seek): Promise<void> {
    const { consumer } = reader;
    const commits = await decode(batch, reader);
    if (commits[0]?.position !== consumer.position() + 1) await consumer.refresh();
    const run: Commit[] = [];
    for (const commit of commits) if (commit.position === consumer.position() + run.length + 1) run.push(commit);
    while (run.length > 0) await consumer.consume(run.splice(0, MAX_COMMITS));

    const position = consumer.position();
    const missing = commits.some((commit) => commit.position > position);
    const farBehind = Number(batch.lastOffset()) + 1 < position && position <= Number(batch.highWatermark);
    if (missing && reader.wentBackAt !== position) {
      logger.warn({ topic: batch.topic, position: position + 1 }, "A commit is missing; the ones after it wait");
      reader.wentBackAt = position;
      seek(batch.topic, position);
    } else if (farBehind) seek(batch.topic, position);
  }

  return joinGroup({
    kafka,
    logger,
    groupId: `${settings.topicPrefix}.${group}`,
    topics: [...consumers.keys()].map((source) => eventsTopic(settings, source)),
    fromBeginning: true,
    onJoin(seek) {
      for (const [topic, { consumer }] of readers) seek(topic, consumer.position());
    },
    async onBatch(batch, seek, signal) {
      const reader = readers.get(batch.topic);
      if (reader) await persist(`Handling ${batch.topic}`, { logger, signal }, () => read(batch, reader, seek));
    },
  });
}

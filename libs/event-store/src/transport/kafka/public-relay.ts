import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { publicEncoder } from "@retort/contracts";
import type { Kafka } from "kafkajs";
import type { Collection, Db } from "mongodb";
import { keepDoing, type Running } from "../../following/persistence.js";
import type { Member, PublicFeed } from "../transport.js";
import type { KafkaSettings } from "./client.js";
import { registerPublicSchema } from "./foreign-registry.js";
import { createSender } from "./sender.js";
import { countMessages, ensureTopics, publicTopic } from "./topics.js";

interface Turn {
  _id: string;
  position: number;
  /** How many records there are up to `position`. The topic has at least as many messages, unless it was lost. */
  sent: number;
  holder?: string | null;
  until: Date;
}

interface PublicRelayOptions extends Member {
  kafka: Kafka;
  settings: KafkaSettings;
  feed: PublicFeed;
}

const TURN_MS = 10_000;
const POLL_MS = 5000;
/** A turn costs several writes, so after a small one the next waits for more records to gather. */
const LINGER_MS = 100;
const FEW_RECORDS = 100;
const FREE = { holder: null, until: new Date(0) };

function turnsOf(db: Db): Collection<Turn> {
  // If a write here is lost, some records are sent again.
  return db.collection("checkpoints", { writeConcern: { w: 1, journal: false } });
}

/** Has the relay send every record again, from the first. */
export async function rewindPublicRelay(db: Db, topic: string): Promise<void> {
  await turnsOf(db).updateOne(
    { _id: `publish ${topic}` },
    { $set: { position: 0, sent: 0, ...FREE } },
    { upsert: true },
  );
}

/**
 * Copies the public records to their topic. Analysts take the last message of a key for the truth, so replicas send in
 * turns. One that overran its turn may have put old messages after newer ones, and has those sent again.
 */
export function startPublicRelay(
  options: PublicRelayOptions,
): Running & { wake: () => void; topic: string; backlog: () => Promise<number> } {
  const { kafka, settings, feed, db, logger } = options;
  const config = publicTopic(settings, feed.recordBytes);
  const { topic } = config;
  const _id = `publish ${topic}`;
  const turns = turnsOf(db);
  const sender = createSender(kafka, config);
  let encode: ReturnType<typeof publicEncoder> | undefined;

  async function open(): Promise<ReturnType<typeof publicEncoder>> {
    await ensureTopics(kafka, [config]);
    const turn = await turns.findOne({ _id });
    const lost = turn && (await countMessages(kafka, topic)) < turn.sent;
    if (lost) logger.warn(`${topic} lacks records that were sent to it, and is being filled again`);
    if (!turn || lost) await rewindPublicRelay(db, topic);
    return publicEncoder(settings.schemaRegistryUrl && (await registerPublicSchema(settings.schemaRegistryUrl, topic)));
  }

  async function backlog(): Promise<number> {
    const [head, turn] = await Promise.all([feed.head(), turns.findOne({ _id })]);
    return Math.max(0, head - (turn?.position ?? 0));
  }

  async function sendNext(encoded: ReturnType<typeof publicEncoder>): Promise<boolean> {
    if ((await backlog()) === 0) return false;
    const holder = randomUUID();
    const until = new Date(Date.now() + TURN_MS);
    const turn = await turns.findOneAndUpdate({ _id, until: { $lt: new Date() } }, { $set: { holder, until } });
    if (!turn) return false;
    let reached = { position: turn.position, sent: turn.sent };
    try {
      const { records, position } = await feed.read(turn.position);
      if (records.length > 0)
        await sender.send(records.map((record) => ({ key: record.content_id, value: encoded(record) })));
      reached = { position, sent: turn.sent + records.length };
    } finally {
      const { matchedCount } = await turns.updateOne({ _id, holder }, { $set: { ...reached, ...FREE } });
      const earlier = { position: turn.position, sent: turn.sent };
      if (matchedCount === 0) await turns.updateOne({ _id }, { $min: earlier, $set: FREE });
    }
    if (reached.position - turn.position < FEW_RECORDS) await sleep(LINGER_MS);
    return true;
  }

  const loop = keepDoing(`Sending to ${topic}`, { logger, pollMs: POLL_MS }, async () => {
    // After a failure the topic may be a new one, so it is looked at again.
    const opened = encode ?? (await open());
    encode = undefined;
    const more = await sendNext(opened);
    encode = opened;
    return more;
  });
  return { topic, backlog, wake: loop.wake, stop: () => loop.stop().then(sender.close) };
}

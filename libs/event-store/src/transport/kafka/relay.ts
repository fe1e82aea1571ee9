import { type Codec, type Commit, commitCodec, type ServiceName } from "@retort/contracts";
import type { ITopicConfig, Kafka, Message } from "kafkajs";
import { type Consumer, openConsumer } from "../../following/consumer.js";
import { follow } from "../../following/follow.js";
import { persist, type Running } from "../../following/persistence.js";
import type { Feed } from "../../log/event-log.js";
import { workCheckpoints } from "../../read-models.js";
import type { Member } from "../transport.js";
import { createSender } from "./sender.js";
import { countMessages, ensureTopics } from "./topics.js";

interface RelayOptions extends Member {
  kafka: Kafka;
  topic: ITopicConfig;
  source: ServiceName;
  feed: Feed;
}

export function messageWriter(source: ServiceName): (commit: Commit) => Message {
  const codec = commitCodec(source) as Codec<Commit>;
  return (commit) => ({
    partition: 0,
    key: commit.stream,
    value: codec.encode(commit),
    ...(commit.traceparent && { headers: { traceparent: commit.traceparent } }),
  });
}

/**
 * Copies a log to its topic. Every replica does, with no leader: each sends in order from a point that is already on the
 * topic, so the worst they can do is repeat a commit. A topic with fewer messages than were sent to it has been lost,
 * and is filled again from the first commit.
 */
export function startRelay({
  kafka,
  topic,
  source,
  feed,
  db,
  logger,
}: RelayOptions): Running & { backlog: () => number } {
  const ending = new AbortController();
  const toMessage = messageWriter(source);
  const sender = createSender(kafka, topic);
  // A lost checkpoint only repeats commits, so it does not queue for the journal with writes that someone waits for.
  const checkpoints = workCheckpoints(db, { writeConcern: { w: 1, journal: false } });
  let consumer: Consumer | undefined;

  async function refill(): Promise<void> {
    logger.warn(`${topic.topic} lacks commits that were sent to it, and is being filled again`);
    await consumer?.rewind();
  }

  async function handle(commits: Commit[]): Promise<boolean> {
    const offset = await sender.send(commits.map(toMessage));
    if (offset + 1 >= (commits[0]?.position ?? 0)) return true;
    await refill();
    throw new Error(`${topic.topic} is shorter than the log.`);
  }

  const started = persist(`Opening ${topic.topic}`, { logger, signal: ending.signal }, async () => {
    consumer = await openConsumer({ name: `publish ${topic.topic}`, checkpoints, handle });
    await ensureTopics(kafka, [topic]);
    if ((await countMessages(kafka, topic.topic)) < consumer.position()) await refill();
    return follow(feed, consumer, logger);
  });

  return {
    backlog: () => Math.max(0, feed.head() - (consumer?.position() ?? 0)),
    async stop() {
      ending.abort();
      await (await started)?.stop();
      await sender.close();
    },
  };
}

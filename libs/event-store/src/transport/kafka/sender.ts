import kafkajs, { type ITopicConfig, type Kafka, type Message, type Producer } from "kafkajs";
import { ensureTopics } from "./topics.js";

export interface Sender {
  /** Sends in order and gives the offset of the first message. One call at a time. */
  send: (messages: Message[]) => Promise<number>;
  close: () => Promise<void>;
}

const MAX_BATCH_BYTES = 900_000;
const MESSAGE_OVERHEAD = 250;

function* batches(messages: Message[]): Generator<Message[]> {
  let batch: Message[] = [];
  let bytes = 0;
  for (const message of messages) {
    const size = (message.value?.length ?? 0) + MESSAGE_OVERHEAD;
    if (batch.length > 0 && bytes + size > MAX_BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(message);
    bytes += size;
  }
  yield batch;
}

/** A producer for one topic. After a failure it starts afresh, and creates the topic again if that is gone. */
export function createSender(kafka: Kafka, topic: ITopicConfig): Sender {
  let producer: Producer | undefined;

  async function connect(): Promise<Producer> {
    await ensureTopics(kafka, [topic]);
    // Not idempotent: after a failed send kafkajs uses its sequence number again, and the broker drops the next batch.
    const options = { idempotent: false, allowAutoTopicCreation: false };
    producer = kafka.producer({ ...options, createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
    await producer.connect();
    return producer;
  }

  async function close(): Promise<void> {
    const old = producer;
    producer = undefined;
    await old?.disconnect().catch(() => undefined);
  }

  return {
    close,
    async send(messages) {
      try {
        const connected = producer ?? (await connect());
        const offsets: number[] = [];
        for (const batch of batches(messages)) {
          const [result] = await connected.send({ topic: topic.topic, acks: -1, timeout: 10_000, messages: batch });
          if (!result) throw new Error(`No broker leads ${topic.topic} yet.`);
          offsets.push(Number(result.baseOffset));
        }
        return offsets[0] ?? 0;
      } catch (error) {
        await close();
        throw error;
      }
    },
  };
}

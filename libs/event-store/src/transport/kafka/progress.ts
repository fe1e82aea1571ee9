import { randomUUID } from "node:crypto";
import { isServiceName, projectorsOf } from "@retort/contracts";
import type { Kafka } from "kafkajs";
import type { Logger } from "pino";
import type { Mark } from "../../following/board.js";
import { pause } from "../../following/persistence.js";
import type { Transport } from "../transport.js";
import type { KafkaSettings } from "./client.js";
import { joinGroup } from "./group.js";
import { createSender } from "./sender.js";
import { progressTopic } from "./topics.js";

const REPEAT_MS = 2000;
const DEFER_MS = 50;
const STALLED_MS = 3000;

function parseMarks(value: Buffer | null): Mark[] {
  return String(value)
    .split("\n")
    .flatMap((line) => {
      const [listener = "", source = "", position = ""] = line.split(" ");
      const valid = isServiceName(listener) && isServiceName(source) && /^\d{1,15}$/.test(position);
      return valid ? [{ listener, source, position: Number(position) }] : [];
    });
}

/** The short-lived topic on which services say how far they have come. Each message is all the marks of one process. */
export function openProgress(
  kafka: Kafka,
  settings: KafkaSettings,
  logger: Logger,
): Pick<Transport, "announce" | "listen" | "isUp" | "close"> {
  const topic = progressTopic(settings);
  const sender = createSender(kafka, topic);
  const marks = new Map<string, number>();
  let sending: Promise<void> | undefined;
  let deferred: NodeJS.Timeout | undefined;
  let sendingSince = 0;
  let wanted = false;
  let failed = false;
  let closed = false;

  async function sendAll(): Promise<void> {
    while (wanted) {
      wanted = false;
      sendingSince = Date.now();
      const value = [...marks].map(([pair, position]) => `${pair} ${position}`).join("\n");
      failed = await sender.send([{ partition: 0, value }]).then(
        () => false,
        () => true,
      );
    }
    sending = undefined;
  }

  function send(): void {
    if (closed) return;
    clearTimeout(deferred);
    deferred = undefined;
    wanted = true;
    sending ??= sendAll();
  }

  const repeating = setInterval(send, REPEAT_MS).unref();
  return {
    announce({ listener, source, position }) {
      marks.set(`${listener} ${source}`, position);
      // Marks that no answer waits for keep out of the way of those that one does.
      if (projectorsOf(source).includes(listener)) send();
      else deferred ??= setTimeout(send, DEFER_MS).unref();
    },
    listen: (onMark, options) =>
      joinGroup({
        kafka,
        logger,
        groupId: `${topic.topic}.${randomUUID()}`,
        topics: [topic],
        fromBeginning: false,
        async onBatch({ messages }, _seek, signal) {
          for (const { value } of messages) parseMarks(value).forEach(onMark);
          if (options?.unhurried) await pause(DEFER_MS, signal);
        },
      }),
    isUp: () => !failed && !(sending && Date.now() - sendingSince > STALLED_MS),
    async close() {
      closed = true;
      clearInterval(repeating);
      await sending;
      await sender.close();
    },
  };
}

import { commitCodec, type ServiceName, SERVICES, topicOf } from "@retort/contracts";
import {
  type Feed,
  openLog,
  type ParkedMessage,
  parkedMessages,
  projectionCheckpoints,
  workCheckpoints,
} from "@retort/event-store";
import { openRepairs } from "@retort/event-store/kafka";
import { SetupError } from "@retort/local-infra";
import { kafkaSettings } from "@retort/service/kafka";
import { createLogger } from "@retort/service/process";
import { createProgressBar, printable } from "../client/progress-bar.js";
import { type Databases, withDatabases } from "./databases.js";

const UNSETTLED = { settled: { $ne: true } } as const;

export async function withRepairs<Result>(
  { settings }: Databases,
  work: (repairs: ReturnType<typeof openRepairs>) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(openRepairs(kafkaSettings(settings), createLogger({ logLevel: "silent" })));
  } catch (error) {
    const { name, message } = error as Error;
    throw name.startsWith("KafkaJS") ? new SetupError(`Kafka failed: ${message}`) : error;
  }
}

function logOf({ of }: Databases, source: ServiceName): Promise<Feed> {
  return openLog(of(source), commitCodec(source));
}

export function refill(): Promise<void> {
  return withDatabases({}, (databases) =>
    withRepairs(databases, async ({ resend, rewindPublic }) => {
      for (const source of SERVICES) {
        const log = await logOf(databases, source);
        const bar = createProgressBar(`${topicOf(source)} {bar} {value} of {total} commits`);
        bar.start(log.head(), 0);
        await resend(source, log, 0, (position) => bar.update(position)).finally(() => bar.stop());
      }
      await rewindPublic(databases.of("compound"));
      console.log("The services' topics hold every commit. The compound service now sends the analysts' topic again.");
    }),
  );
}

async function findParked({ of }: Databases): Promise<(ParkedMessage & { service: ServiceName })[]> {
  const found = SERVICES.map(async (service) =>
    (await parkedMessages(of(service)).find(UNSETTLED).toArray()).map((message) => ({ ...message, service })),
  );
  return (await Promise.all(found)).flat();
}

export function listParked(): Promise<void> {
  return withDatabases({}, async (databases) => {
    const parked = await findParked(databases);
    if (parked.length === 0) console.error("No message is parked.");
    for (const { service, topic, offset, time, reason } of parked)
      console.log([service, topic, offset, time.toISOString(), printable(reason)].join("\t"));
  });
}

/** A parked message may have been a commit. MongoDB has the true one, so all that its listener lacks is sent from there. */
export function retryParked(): Promise<void> {
  return withDatabases({}, async (databases) => {
    const parked = await findParked(databases);
    for (const source of SERVICES) {
      const messages = parked.filter(({ topic }) => topic === `${databases.settings.topicPrefix}.${topicOf(source)}`);
      if (messages.length === 0) continue;
      const log = await logOf(databases, source);
      let after = log.head();
      for (const db of [...new Set(messages.map(({ service }) => service))].map(databases.of)) {
        const projected = await projectionCheckpoints(db).findOne({ _id: source });
        const reacted = await workCheckpoints(db).findOne({ _id: `react to ${source}` });
        const positions = [projected, reacted].flatMap((checkpoint) => checkpoint?.position ?? []);
        after = Math.min(after, ...(positions.length > 0 ? positions : [0]));
      }
      await withRepairs(databases, ({ resend }) => resend(source, log, after));
      for (const { service, _id } of messages)
        await parkedMessages(databases.of(service)).updateOne({ _id }, { $set: { settled: true } });
      console.log(`${topicOf(source)}: settled ${messages.length}, and sent ${log.head() - after} commits again.`);
    }
    if (parked.length === 0) console.error("No message is parked.");
  });
}

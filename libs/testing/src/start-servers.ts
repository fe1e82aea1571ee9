import { randomBytes } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, SetupError, startKafka, startMongod } from "@retort/local-infra";
import { dockerAnswers, startContainers } from "./containers.js";

/** What must be undone after the run, in the order in which it was done. */
export const cleanUps: (() => Promise<unknown>)[] = [];

const progress = (message: string): void => void process.stderr.write(`\n${message}\n`);

async function startLocalKafka(folder: string): Promise<void> {
  try {
    const kafka = await startKafka({ folder, port: await freePort(), progress });
    cleanUps.push(kafka.stop);
    process.env["RETORT_TEST_KAFKA_BROKER"] = kafka.broker;
  } catch (error) {
    if (!(error instanceof SetupError) || process.env["CI"] === "true") throw error;
    progress(`The tests that need Kafka will be skipped. ${error.message}`);
  }
}

/** Jest's global set-up: one MongoDB and one Kafka for the whole run. Tests keep apart by name prefixes. */
export default async function startServers(): Promise<void> {
  if (await dockerAnswers()) {
    const { mongoUrl, broker, stop } = await startContainers();
    cleanUps.push(stop);
    Object.assign(process.env, { RETORT_TEST_MONGODB_URL: mongoUrl, RETORT_TEST_KAFKA_BROKER: broker });
    return;
  }
  const folder = await mkdtemp(join(tmpdir(), "retort-test-"));
  cleanUps.push(() => rm(folder, { recursive: true, force: true }));
  const [mongod] = await Promise.all([
    startMongod({ folder: join(folder, "mongodb"), password: randomBytes(16).toString("hex"), progress }),
    startLocalKafka(join(folder, "kafka")),
  ]);
  cleanUps.push(mongod.stop);
  process.env["RETORT_TEST_MONGODB_URL"] = mongod.url;
}

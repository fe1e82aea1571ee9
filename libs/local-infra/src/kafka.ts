import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { findKafka } from "./kafka-binary.js";
import { freePort, requireFreePort } from "./ports.js";
import { run } from "./programs.js";
import { awaitPredecessor, type ServerProcess, startServer } from "./server-process.js";
import type { Progress } from "./setup-error.js";

export interface LocalKafka extends ServerProcess {
  readonly broker: string;
}

interface KafkaOptions {
  folder: string;
  port: number;
  progress: Progress;
  /** For listeners beside the plain one, such as one with TLS and SASL. */
  extra?: { listeners: string[]; settings: Record<string, string>; formatArgs: string[] };
}

const JVM = [
  "-Xmx512m",
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
];

/** The settings of a broker that is its own controller and its only replica. */
export function singleNodeSettings(controllerPort: number): Record<string, string | number> {
  return {
    "process.roles": "broker,controller",
    "node.id": 1,
    "controller.quorum.voters": `1@127.0.0.1:${controllerPort}`,
    "controller.listener.names": "CONTROLLER",
    "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT",
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "group.initial.rebalance.delay.ms": 0,
    "auto.create.topics.enable": "false",
  };
}

/** A real Apache Kafka, as one KRaft node on loopback. */
export async function startKafka({ folder, port, progress, extra }: KafkaOptions): Promise<LocalKafka> {
  const { java, classPath } = await findKafka(progress);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await awaitPredecessor(folder);
  await requireFreePort(port, "127.0.0.1", "RETORT_KAFKA_PORT");

  const data = join(folder, "data");
  const file = join(folder, "server.properties");
  const controllerPort = await freePort();
  const listeners = [`PLAINTEXT://127.0.0.1:${port}`, `CONTROLLER://127.0.0.1:${controllerPort}`];
  const settings = {
    ...singleNodeSettings(controllerPort),
    ...extra?.settings,
    listeners: [...listeners, ...(extra?.listeners ?? [])].join(","),
    // Java reads this file as Latin-1, with backslash escapes.
    "log.dirs": data.replace(/[^ -[\]-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
    "log.cleaner.dedupe.buffer.size": 16 * 2 ** 20,
  };
  await writeFile(
    file,
    Object.entries(settings).map(([name, value]) => `${name}=${value}\n`),
  );

  const jvm = [...JVM, "-cp", classPath];
  if (!existsSync(join(data, "meta.properties"))) {
    await rm(data, { recursive: true, force: true });
    const clusterId = `--cluster-id=${randomBytes(16).toString("base64url")}`;
    const format = ["format", clusterId, "--config", file, ...(extra?.formatArgs ?? [])];
    await run(java, [...jvm, "kafka.tools.StorageTool", ...format]);
  }
  const server = await startServer({ name: "Kafka", program: java, args: [...jvm, "kafka.Kafka", file], folder, port });
  return { ...server, broker: `127.0.0.1:${port}` };
}

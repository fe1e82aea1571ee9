import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describe } from "@jest/globals";
import { describeSkipped } from "./corpus.js";

export type Mode = "in-process" | "kafka";

export interface Hub {
  url: string;
  pid: number | undefined;
  adminKey: string;
  adminPassword: string;
  /** Begins the names of its databases and topics. */
  prefix: string;
  /** All its settings. Pass them to `startHub` to start the same hub again. */
  env: Record<string, string>;
  output: () => string;
  /** Ends the `retort start` process, and leaves the data. */
  stop: (signal?: NodeJS.Signals) => Promise<void>;
}

export const RETORT_COMMAND = fileURLToPath(new URL("../../../cli/bin/retort.js", import.meta.url));

export const testServers = {
  mongodbUrl: process.env["RETORT_TEST_MONGODB_URL"] ?? "",
  kafkaBroker: process.env["RETORT_TEST_KAFKA_BROKER"] ?? "",
};

export function uniqueName(): string {
  return `t${randomBytes(6).toString("hex")}`;
}

/** Runs the `retort` command with these settings and no others. It rejects, with `stderr`, when that fails. */
export function retort(args: string[], settings: Record<string, string>): Promise<{ stdout: string; stderr: string }> {
  const { PATH, HOME, XDG_CACHE_HOME } = process.env;
  const env = { PATH, HOME, XDG_CACHE_HOME, ...settings };
  return promisify(execFile)(process.execPath, [RETORT_COMMAND, ...args], { env });
}

export function describeWithKafka(name: string, declare: () => void): void {
  if (testServers.kafkaBroker) describe(name, declare);
  else describeSkipped(name, "there is no Kafka, which needs Java 17 and Maven");
}

export function describeBothModes(name: string, declare: (mode: Mode) => void): void {
  describe(`${name}, in one process`, () => declare("in-process"));
  describeWithKafka(`${name}, over Kafka`, () => declare("kafka"));
}

/** Runs `retort start` on the test run's servers, with databases and topics of its own. */
export async function startHub(mode: Mode = "in-process", settings: Record<string, string> = {}): Promise<Hub> {
  const scratch = mkdtempSync(join(tmpdir(), "retort-hub-"));
  const name = uniqueName();
  const env = {
    RETORT_PORT: "0",
    RETORT_DEMO: "0",
    RETORT_MONGODB_URL: testServers.mongodbUrl,
    RETORT_MONGODB_PREFIX: name,
    RETORT_KAFKA_TOPIC_PREFIX: name,
    RETORT_SERVICE_SECRET: randomBytes(32).toString("hex"),
    RETORT_ADMIN_API_KEY: uniqueName(),
    RETORT_ADMIN_PASSWORD: uniqueName(),
    ...settings,
  };
  const fixed = {
    PATH: process.env["PATH"],
    RETORT_DATA_DIR: scratch,
    RETORT_KAFKA_BROKERS: mode === "kafka" ? testServers.kafkaBroker : "",
  };
  const child = spawn(process.execPath, [RETORT_COMMAND, "start", ...(mode === "kafka" ? ["--kafka"] : [])], {
    env: { ...fixed, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit").then(() => rmSync(scratch, { recursive: true, force: true }));
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    const read = (data: Buffer): void => {
      output += data.toString();
      const address = /ready at (\S+)\n/.exec(output)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("close", () => reject(new Error(`The hub did not start:\n${output}`)));
  });
  return {
    url,
    pid: child.pid,
    env,
    prefix: env.RETORT_MONGODB_PREFIX,
    adminKey: env.RETORT_ADMIN_API_KEY,
    adminPassword: env.RETORT_ADMIN_PASSWORD,
    output: () => output,
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
  };
}

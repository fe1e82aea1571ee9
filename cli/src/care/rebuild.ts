import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { listenersOf, SERVICES } from "@retort/contracts";
import { dropReadModels, headOf, projectionCheckpoints } from "@retort/event-store";
import { requireKnownFormat } from "@retort/service";
import { createProgressBar } from "../client/progress-bar.js";
import { runInOneProcess } from "../start/one-process.js";
import { type Databases, withDatabases } from "./databases.js";

const POLL_MS = 250;

/** Runs every service's projections in this process, straight from the logs, until they show all. It needs no Kafka. */
export async function projectAll({ of, env, defer }: Databases): Promise<void> {
  const logs = await Promise.all(
    SERVICES.map(async (source) => ({ source, head: await headOf(of(source).collection<{ _id: number }>("commits")) })),
  );
  /** The commits that all who show them have applied. */
  async function applied(): Promise<number> {
    let sum = 0;
    for (const { source } of logs) {
      const listeners = [source, ...listenersOf(source)];
      const found = await Promise.all(
        listeners.map((name) => projectionCheckpoints(of(name)).findOne({ _id: source })),
      );
      sum += Math.min(...found.map((checkpoint) => checkpoint?.position ?? 0));
    }
    return sum;
  }

  const quiet = { RETORT_HOST: "127.0.0.1", RETORT_PORT: "0", RETORT_METRICS_PORT: "", RETORT_LOG_LEVEL: "warn" };
  const alone = { RETORT_KAFKA_BROKERS: "", RETORT_SERVICE_SECRET: randomBytes(32).toString("hex") };
  await runInOneProcess({ ...env, ...quiet, ...alone }, defer, { projectOnly: true });
  const total = logs.reduce((sum, { head }) => sum + head, 0);
  const bar = createProgressBar("Rebuilding {bar} {value} of {total} commits");
  bar.start(total, 0);
  try {
    for (let done = 0; done < total;) {
      await sleep(POLL_MS);
      done = await applied();
      bar.update(done);
    }
  } finally {
    bar.stop();
  }
}

export function rebuild(): Promise<void> {
  return withDatabases({ stopped: true }, async (databases) => {
    for (const service of SERVICES) await requireKnownFormat(databases.of(service));
    for (const service of SERVICES) await dropReadModels(databases.of(service));
    await projectAll(databases);
    console.log("Every read model has been rebuilt from the events.");
  });
}

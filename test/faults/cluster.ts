import { type ChildProcess, fork } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@jest/globals";
import { type ServiceName, SERVICES } from "@retort/contracts";
import { freePort, startKafka, startReplicaSet } from "@retort/local-infra";
import { eventually } from "@retort/testing";
import { MongoClient } from "mongodb";
import { startProxy } from "./proxy.js";

export type Cluster = Awaited<ReturnType<typeof startCluster>>;

const START_MS = 240_000;

async function planReplica(service: ServiceName, env: Record<string, string>, log: string[]) {
  const port = await freePort();
  let child: ChildProcess;
  let expected = false;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  return {
    service,
    url: `http://127.0.0.1:${port}`,
    proxy: await startProxy(port),
    pid: () => child.pid,
    start() {
      expected = false;
      const main = createRequire(import.meta.url).resolve(`@retort/${service}/main`);
      child = fork(main, { env: { ...env, RETORT_PORT: String(port) }, execArgv: [], silent: true });
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => log.push(String(data)));
      child.on("exit", (code) => expected || log.push(`CRASH: ${service} ended by itself with ${code}\n`));
    },
    async stop(signal: NodeJS.Signals) {
      expected = true;
      if (isRunning() && child.kill(signal)) await once(child, "exit");
    },
  };
}

/** Two replicas of each service, a Kafka and three MongoDB members, all on loopback. Each replica is behind a proxy. */
export async function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), "retort-faults-"));
  const secret = randomBytes(20).toString("hex");
  const kafkaOptions = { folder: join(folder, "kafka"), port: await freePort(), progress: () => undefined };
  const args = ["--setParameter", "enableTestCommands=1"];
  const [mongo, firstKafka] = await Promise.all([
    startReplicaSet({ folder: join(folder, "mongodb"), password: secret, members: 3, args, progress: () => undefined }),
    startKafka(kafkaOptions),
  ]);
  const env = {
    ...{ RETORT_MONGODB_URL: mongo.url, RETORT_KAFKA_BROKERS: firstKafka.broker, RETORT_THREADS: "1" },
    ...{ RETORT_SERVICE_SECRET: secret, RETORT_ADMIN_API_KEY: secret, RETORT_LOG_LEVEL: "warn" },
  };
  const log: string[] = [];
  const replicas = await Promise.all(SERVICES.flatMap((name) => [name, name].map(() => planReplica(name, env, log))));
  const replicasOf = (name: ServiceName) => replicas.filter(({ service }) => service === name);
  for (const name of SERVICES.slice(1))
    env[`RETORT_${name.toUpperCase()}_URL`] = String(replicasOf(name).map(({ proxy }) => proxy.url));
  for (const replica of replicas) replica.start();

  const cluster = {
    ...{ env, log, mongo, replicas, replicasOf, adminKey: secret, kafka: firstKafka },
    client: new MongoClient(mongo.url),
    gateways: replicasOf("gateway").map(({ proxy }) => ({ url: proxy.url, adminKey: secret })),
    restartKafka: async () => void (cluster.kafka = await startKafka(kafkaOptions)),
    untilReady: (some = replicas) =>
      eventually(async () => {
        for (const { service, url } of some)
          expect([service, (await fetch(`${url}/health/ready?alone=true`)).status]).toEqual([service, 200]);
      }, START_MS),
    async stop() {
      await Promise.all(replicas.map((replica) => replica.stop("SIGKILL")));
      for (const { proxy } of replicas) proxy.stop();
      await cluster.client.close();
      for (const { pid, exited } of [cluster.kafka, ...mongo.members.map(({ server }) => server)])
        if (await Promise.race([exited, Promise.resolve(true)])) process.kill(pid, "SIGKILL");
      await Promise.all([cluster.kafka.stop(), mongo.stop()]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return cluster;
}

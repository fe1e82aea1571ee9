import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@jest/globals";
import { SERVICES } from "@retort/contracts";
import { eventually } from "@retort/testing";
import { kafkaClient } from "../support/public-records.js";
import type { Random } from "../support/random.js";
import type { Cluster } from "./cluster.js";

/** Each fault breaks something, lets the clients meet it, and mends it. The sleeps are the faults' lengths. */
function faultsOf(cluster: Cluster, { pick, below }: Random) {
  const { replicas, mongo, client } = cluster;
  const admin = client.db("admin");

  async function primary() {
    const { primary: host } = await admin.command({ hello: 1 });
    return mongo.members.find(({ port }) => host.endsWith(`:${port}`));
  }
  const untilMongoIsWhole = () =>
    eventually(async () => {
      const { members } = await admin.command({ replSetGetStatus: 1 });
      expect(members.map(({ stateStr }) => stateStr).sort()).toEqual(["PRIMARY", "SECONDARY", "SECONDARY"]);
    });
  async function pause(pid: number, ms: number) {
    process.kill(pid, "SIGSTOP");
    await sleep(ms);
    process.kill(pid, "SIGCONT");
  }
  async function restartService(signal: NodeJS.Signals) {
    const [replica, ms] = [pick(replicas), below(1000)];
    await replica.stop(signal);
    await sleep(ms);
    replica.start();
    await cluster.untilReady([replica]);
  }
  async function killMembers(members: typeof mongo.members) {
    for (const { server } of members) process.kill(server.pid, "SIGKILL");
    await Promise.all(members.map(({ server }) => server.exited));
    await sleep(below(2000));
    await Promise.all(members.map(({ restart }) => restart()));
    await untilMongoIsWhole();
  }
  async function failPoint(configureFailPoint: string, data: object) {
    await admin.command({ configureFailPoint, mode: { times: 6 }, data });
    await sleep(1000);
    await admin.command({ configureFailPoint, mode: "off" });
  }
  async function cutAnswers(some: typeof replicas) {
    const total = () => some.reduce((sum, { proxy }) => sum + proxy.answersCut(), 0);
    const before = total();
    for (const { proxy } of some) proxy.cutAnswers(1);
    await eventually(() => expect(total()).toBeGreaterThan(before + 1));
    for (const { proxy } of some) proxy.cutAnswers(0);
  }

  return {
    "a service is killed": () => restartService("SIGKILL"),
    "a service is stopped": () => restartService("SIGTERM"),
    "a service is paused": () => pause(pick(replicas).pid(), pick([500, 1500, 3000, 12_000])),
    async "the broker is killed"() {
      process.kill(cluster.kafka.pid, "SIGKILL");
      await cluster.kafka.exited;
      await cluster.restartKafka();
    },
    "the broker is paused": () => pause(cluster.kafka.pid, pick([1000, 4000])),
    "the primary is killed": async () => killMembers([await primary()]),
    "the whole database is killed": () => killMembers(mongo.members),
    async "the primary is paused"() {
      await pause((await primary()).server.pid, pick([1000, 5000]));
      await untilMongoIsWhole();
    },
    async "the primary steps down"() {
      await eventually(() => admin.command({ replSetStepDown: 4, secondaryCatchUpPeriodSecs: 3 }));
      await untilMongoIsWhole();
    },
    "MongoDB hangs up after a write": () => failPoint("onPrimaryTransactionalWrite", { closeConnection: true }),
    "MongoDB stores a write and reports a failure": () =>
      failPoint("failCommand", {
        ...{ failCommands: ["insert", "update"], appName: "retort" },
        writeConcernError: { code: 64, errmsg: "waiting for replication timed out" },
      }),
    "a service's answers are lost": () => cutAnswers(replicas.filter(({ service }) => service !== "gateway")),
    "the gateway's answers are lost": () => cutAnswers(cluster.replicasOf("gateway")),
    async "undecodable messages arrive"() {
      const topic = `retort.${pick([...SERVICES.map((name) => `${name}.events`), "progress"])}`;
      const values = [
        null,
        "not Avro",
        Buffer.from([0, 0, 0, 0, 99, 1]),
        Buffer.from([0, 0, 0, 0, 1 + below(6), 255, 255]),
      ];
      await eventually(async () => {
        const producer = kafkaClient(cluster.kafka.broker).producer({ createPartitioner: () => () => 0 });
        await producer.connect();
        await producer
          .send({ topic, messages: values.map((value) => ({ value })) })
          .finally(() => producer.disconnect());
      });
    },
  };
}

/** Runs `count` faults, each kind once before any comes again. Gives how many there were of each. */
export async function injectFaults(cluster: Cluster, random: Random, count: number, between: () => Promise<unknown>) {
  const faults = faultsOf(cluster, random);
  const counts: Record<string, number> = {};
  for (let done = 0, left = []; done < count; done++) {
    if (left.length === 0) left = Object.keys(faults);
    const [name] = left.splice(random.below(left.length), 1);
    await faults[name]();
    counts[name] = (counts[name] ?? 0) + 1;
    await between();
  }
  return counts;
}

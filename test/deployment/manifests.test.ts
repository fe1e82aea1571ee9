// One hub as k8s/ describes it, run from the files of the image, on a Kafka with TLS, SCRAM and ACLs and on a MongoDB
// replica set. The tests share it, in this order, because it takes a minute to start.
import { randomBytes } from "node:crypto";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { SERVICES } from "@retort/contracts";
import { freePort, startReplicaSet } from "@retort/local-infra";
import { describeWithKafka, eventually } from "@retort/testing";
import { MongoClient } from "mongodb";
import { declareConformance } from "../conformance/suite.js";
import type { Target } from "../conformance/target.js";
import { pluck } from "../support/client.js";
import { openLab } from "../support/lab.js";
import { authDomains, startOpenIdProvider } from "../support/openid-provider.js";
import { type Cluster, createCluster, type Pod } from "./cluster.js";
import { describeImage } from "./image.js";
import { named, readPlainManifests } from "./manifests.js";
import { planSecureKafka } from "./secure-kafka.fixture.js";
import { describeWithTools, read, run, useScratch } from "./tools.js";
import { startTraffic } from "./traffic.js";

const START_MS = 600_000;
const scratch = useScratch();
const random = () => randomBytes(16).toString("hex");

/** A user with no more than docs/deployment.md asks for. */
async function createDatabaseUser(rootUrl: string, pwd: string) {
  const client = new MongoClient(rootUrl);
  const roles = SERVICES.map((name) => ({ role: "readWrite", db: `retort_${name}` }));
  await client.db("admin").command({ createUser: "services", pwd, roles });
  await client.close();
  return rootUrl.replace(/\/\/.*@/, `//services:${pwd}@`);
}

function describeFiles(folder: string) {
  return ["", ...readdirSync(folder, { recursive: true })].map((path) => {
    const { mtimeMs, mode } = lstatSync(join(folder, path));
    return { path, mtimeMs, readableByAll: (mode & 0o004) !== 0 };
  });
}

const reachesKafka = async (pod: Pod) => /^retort_transport_up\{.*\} 1$/m.test(await pod.metrics());

function declareDeployedHub() {
  const target = {} as Target;
  const image = describeImage(join(scratch, "image"));
  const folders = [join(scratch, "image"), join(scratch, "pods")];
  const passwords = { database: random(), admin: random(), service: random(), key: random() };
  const everyPod: Pod[] = [];
  let kafka, replicaSet, openId, filesAtStart, probesWithoutServers;
  let cluster: Cluster;
  let pods: Pod[] = [];

  async function startPod(name: string, overrides = {}) {
    const pod = await cluster.startPod(name, overrides);
    everyPod.push(pod);
    await eventually(async () => expect([await pod.probe("startupProbe"), pod.output]).toContain(200));
    return pod;
  }

  async function awaitReady(starting: Pod[]) {
    for (const pod of starting) {
      await eventually(async () => expect([pod.ready && (await reachesKafka(pod)), pod.output]).toContain(true));
    }
  }

  beforeAll(async () => {
    kafka = await planSecureKafka(join(scratch, "kafka"), "retort");
    openId = await startOpenIdProvider();
    const mongodb = { folder: join(scratch, "mongodb"), password: random(), members: 3, progress: console.log };
    await Promise.all([image.stage(), startReplicaSet(mongodb).then((started) => (replicaSet = started))]);

    const objects = readPlainManifests();
    // An operator's overlay, for a Kafka of one broker.
    const overlay = { RETORT_KAFKA_BROKERS: kafka.scram, RETORT_KAFKA_REPLICATION: "1" };
    Object.assign(named(objects, "ConfigMap", "retort").data, overlay);
    const secrets = {
      "retort-kafka-ca": { "ca.crt": readFileSync(kafka.authority.cert, "utf8") },
      retort: {
        RETORT_SERVICE_SECRET: passwords.service,
        RETORT_MONGODB_URL: await createDatabaseUser(replicaSet.url, passwords.database),
        RETORT_KAFKA_PASSWORD: kafka.password,
        RETORT_ADMIN_PASSWORD: passwords.admin,
        RETORT_ADMIN_API_KEY: passwords.key,
        RETORT_AUTH_DOMAINS: authDomains(openId),
      },
    };
    cluster = await createCluster({ objects, image, secrets, folder: folders[1] });
    Object.assign(target, { url: cluster.urlOf("http://retort-gateway:8888"), adminKey: passwords.key, openId });
    filesAtStart = folders.flatMap(describeFiles);

    // The worst order: the gateway, the services behind it, Kafka, and MongoDB last.
    for (const { server } of replicaSet.members) process.kill(server.pid, "SIGSTOP");
    try {
      pods.push(await startPod("gateway"));
      pods.push(...(await Promise.all(SERVICES.filter((name) => name !== "gateway").map((name) => startPod(name)))));
      const probes = (pod: Pod) => Promise.all([pod.probe("livenessProbe"), pod.probe("readinessProbe")]);
      probesWithoutServers = await Promise.all(pods.map(probes));
      await kafka.start();
    } finally {
      for (const { server } of replicaSet.members) process.kill(server.pid, "SIGCONT");
    }
    await awaitReady(pods);
  }, START_MS);

  afterAll(async () => {
    await cluster?.stop();
    await Promise.all([kafka?.stop(), replicaSet?.stop(), openId?.stop()]);
  });

  test("services that start before their servers are alive, and ready only after them", async () => {
    expect(probesWithoutServers).toEqual(SERVICES.map(() => [200, 503]));
    expect((await fetch(`${target.url}/health/ready`)).status).toBe(200);
  });

  test("the image has the web app and no tool of the build, and its health check tells", async () => {
    const page = await fetch(target.url, { headers: { accept: "text/html" } });
    expect(await page.text()).toContain("<script");
    const installed = readdirSync(join(image.workdir, "node_modules"));
    expect(installed.filter((name) => /^(typescript|jest|turbo|vite|react|eslint)$/.test(name))).toEqual([]);
    const { runAsUser, runAsGroup } = pods[0].template.spec.securityContext;
    expect([image.user, runAsUser > 0]).toEqual([`${runAsUser}:${runAsGroup}`, true]);

    const [program, ...args] = image.healthCheck;
    const check = (port: number) => run(program, args, { env: { ...image.env, RETORT_PORT: String(port) } });
    expect(check(pods[1].ports.http)).toBe("");
    const nobody = await freePort();
    expect(() => check(nobody)).toThrow("ended with 1");
  });

  describe("Design Hub's REST API", () => declareConformance(target));

  test("the services have every metric that an alert reads", async () => {
    const metrics = (await Promise.all(pods.map((pod) => pod.metrics()))).join("");
    const rules = read("deploy/helm/retort/files/alerts.yaml");
    const wanted = new Set(rules.match(/\w+(?=\{job=)/g));
    expect([...wanted].filter((name) => !new RegExp(`^${name}\\{.*service="`, "m").test(metrics))).toEqual([]);
    for (const [, name] of rules.matchAll(/service="(\w+)"/g)) {
      expect(metrics).toContain(`retort_database_up{service="${name}"} 1`);
    }
  });

  test("the documented rights are enough for the analysts' topic, and for the commands in a pod", async () => {
    const compound = pods.find(({ name }) => name === "compound");
    const allSent = /^retort_relay_backlog_commits\{.*topic="retort.public.compounds".*\} 0$/m;
    await eventually(async () => expect(await compound.metrics()).toMatch(allSent));
    expect((await compound.exec("retort", "parked", "list")).stderr).toContain("No message is parked");
    await compound.exec("retort", "backup", join(scratch, "hub.backup"));
    expect(lstatSync(join(scratch, "hub.backup")).size).toBeGreaterThan(10_000);
    expect((await compound.exec("retort", "refill")).stdout).toContain("hold every commit");
  });

  test(
    "a rolling update of all six services fails no request and loses no write",
    async () => {
      const traffic = startTraffic(await openLab(target));
      try {
        const old = pods;
        pods = await Promise.all(SERVICES.map((name) => startPod(name)));
        await awaitReady(pods);
        await traffic.goesOn();
        expect(await Promise.all(old.map((pod) => pod.stop("SIGTERM")))).toEqual(SERVICES.map(() => [0, null]));
        await traffic.goesOn();
      } finally {
        await traffic.stop();
      }
      expect(traffic.failures).toEqual([]);
      await eventually(traffic.expectAllStored);
    },
    START_MS,
  );

  test("the hub goes on when MongoDB's primary stops", async () => {
    const lab = await openLab(target);
    const before = await lab.create("CCO");
    const client = new MongoClient(replicaSet.url);
    const { pid } = await client.db("admin").command({ serverStatus: 1 });
    await client.close();
    await replicaSet.members.find(({ server }) => server.pid === Number(pid)).server.stop();
    const after = await eventually(() => lab.create("CCN"));
    const stored = pluck(await eventually(() => lab.compounds()), "content_id");
    expect(stored).toEqual(expect.arrayContaining([before.content_id, after.content_id]));
  });

  describe("a service's connection to Kafka", () => {
    const noSasl = { RETORT_KAFKA_SASL_MECHANISM: "", RETORT_KAFKA_USERNAME: "", RETORT_KAFKA_PASSWORD: "" };
    const certificate = ({ cert, key }) => ({ RETORT_KAFKA_CERT_FILE: cert, RETORT_KAFKA_KEY_FILE: key });

    test.each([
      ["SCRAM-SHA-256", () => ({ RETORT_KAFKA_SASL_MECHANISM: "scram-sha-256" })],
      ["a client certificate", () => ({ ...noSasl, ...certificate(kafka.client), RETORT_KAFKA_BROKERS: kafka.mutual })],
    ])("also works with %s", async (_name, settings) => {
      const pod = await startPod("tagging", settings());
      await awaitReady([pod]);
      await pod.stop("SIGKILL");
    });

    test.each([
      ["a wrong password", () => ({ RETORT_KAFKA_PASSWORD: `${kafka.password}!` }), /authentication failed/i],
      ["another authority", () => ({ RETORT_KAFKA_CA_FILE: kafka.stranger.cert }), /certificate/],
      ["a prefix that the ACLs do not cover", () => ({ RETORT_KAFKA_TOPIC_PREFIX: "other" }), /authoriz/i],
    ])("fails with %s, and the log says why", async (_name, settings, reason) => {
      const pod = await startPod("tagging", settings());
      await eventually(() => expect(pod.output).toMatch(reason), 30_000);
      await eventually(() => expect(pod.ready).toBe(true));
      expect(await reachesKafka(pod)).toBe(false);
      await pod.stop("SIGKILL");
    });
  });

  test("no service has written a file, and any user can read the image", () => {
    expect(folders.flatMap(describeFiles)).toEqual(filesAtStart);
    expect(describeFiles(folders[0]).filter(({ readableByAll }) => !readableByAll)).toEqual([]);
  });

  test("no service has logged a secret", () => {
    const logs = everyPod.map(({ output }) => output).join("");
    expect(logs).toContain('"route":"/api/compounds/export"');
    expect([kafka.password, ...Object.values(passwords)].filter((secret) => logs.includes(secret))).toEqual([]);
  });
}

describeWithKafka("k8s/", () => describeWithTools("on production servers", ["openssl", "java"], declareDeployedHub));

import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { SERVICES } from "@retort/contracts";
import { describeWithKafka, eventually, readModelsOf, retort, startHub } from "@retort/testing";
import { pluck } from "../support/client.js";
import { adminOf, untilWritesShow } from "../support/lab.js";
import { foldRecords, readChanges, readTopic, sharedTable } from "../support/public-records.js";
import { seeded } from "../support/random.js";
import { check } from "./checker.js";
import { type Cluster, startCluster } from "./cluster.js";
import { injectFaults } from "./nemesis.js";
import { declareOutages } from "./outages.js";
import { declareReplicas } from "./replicas.js";
import { gatherFindings, startWorkload } from "./workload.js";

const SEED = Number(process.env.RETORT_SEED ?? 1);
/** One of each kind unless given. */
const FAULTS = Number(process.env.RETORT_FAULTS ?? 14);
const MINUTE = 60_000;
const SEARCHES = [{ structure: "CN" }, { structure: "n" }, { structure: "CCO", searchType: "sim" }];

const searchAll = (client) =>
  Promise.all(
    SEARCHES.map((query) => client.get("/api/compounds/export", { ...query, columns: "id", limit: 100_000 })),
  );

describeWithKafka("two replicas of each service, Kafka and a replica set", () => {
  let cluster: Cluster;
  beforeAll(async () => {
    cluster = await startCluster();
    await cluster.untilReady();
    for (const gateway of cluster.gateways) await untilWritesShow(gateway);
  }, 6 * MINUTE);
  afterAll(() => cluster.stop());

  declareReplicas(() => cluster);
  declareOutages(() => cluster);

  test(
    `${FAULTS} faults lose nothing (seed ${SEED})`,
    async () => {
      const admin = adminOf(cluster.gateways[0]);
      const { history, project_id, stop } = await startWorkload(cluster.gateways, SEED);
      const acknowledged = () => history.filter(({ outcome }) => outcome === "acknowledged");
      // A fault tests nothing unless writes are getting through when it strikes.
      async function untilWorking(before = acknowledged().length) {
        await eventually(() => expect(acknowledged().length).toBeGreaterThan(before + 4));
      }
      const faults = await untilWorking()
        .then(() => injectFaults(cluster, seeded(SEED), FAULTS, untilWorking))
        .finally(stop);

      await cluster.untilReady();
      await eventually(async () => {
        const sessions = cluster.client.db("retort_import").collection("view.sessions");
        expect(await sessions.countDocuments({ remaining: { $gt: 0 } })).toBe(0);
      }, 5 * MINUTE);
      for (const gateway of cluster.gateways) await untilWritesShow(gateway);
      const { import_session_id: lastSession } = await admin.post("/api/import/rawdata", []);
      const findings = await gatherFindings(admin, project_id, lastSession);
      const checkedReads = acknowledged().filter(({ pending, seen }) => !pending && seen !== undefined).length;
      const figures = { writes: history.length, acknowledged: acknowledged().length, checkedReads };
      process.stderr.write(`${JSON.stringify({ seed: SEED, faults, ...figures, compounds: findings.ids.length })}\n`);
      const crashes = cluster.log.filter((line) => /^CRASH|A request failed|"level":60/.test(line));
      expect({ broken: check(history, findings), crashes }).toEqual({ broken: [], crashes: [] });
      expect(new Set(pluck(acknowledged(), "kind")).size).toBe(5);
      expect(checkedReads).toBeGreaterThan(FAULTS / 2);

      const table = await sharedTable(admin);
      const { changes } = await readChanges(admin);
      await eventually(async () => {
        const records = await readTopic(cluster.kafka.broker, "retort", cluster.gateways[0].url);
        expect(new Set(pluck(records, "event_id"))).toEqual(new Set(pluck(changes, "event_id")));
        expect(foldRecords(records)).toEqual(table);
      });
      // The gateway takes a service's replicas in turn, so each index answers each search.
      const hits = [await searchAll(admin), await searchAll(admin)];

      await Promise.all(cluster.replicas.map((replica) => replica.stop("SIGTERM")));
      const readModels = () => Promise.all(SERVICES.map((name) => readModelsOf(cluster.client.db(`retort_${name}`))));
      const before = await readModels();
      await eventually(() => retort(["rebuild"], cluster.env), MINUTE);
      expect(await readModels()).toEqual(before);
      const hub = await startHub("in-process", {
        ...cluster.env,
        RETORT_KAFKA_BROKERS: "",
        RETORT_MONGODB_PREFIX: "retort",
      });
      try {
        const rebuilt = await searchAll(adminOf(hub));
        expect(hits).toEqual([rebuilt, rebuilt]);
        expect(await sharedTable(adminOf(hub))).toEqual(table);
        expect((await readChanges(adminOf(hub))).changes).toEqual(changes);
      } finally {
        await hub.stop();
      }
    },
    (10 + FAULTS / 2) * MINUTE,
  );
});

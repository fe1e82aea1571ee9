import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { describeBothModes, eventually, retort, startHub, testServers } from "@retort/testing";
import { connect, pluck } from "../support/client.js";
import { adminOf, untilWritesShow } from "../support/lab.js";
import { foldRecords, readChanges, readTopic, sharedTable } from "../support/public-records.js";
import { seeded } from "../support/random.js";
import { changesOfEveryKind, SECRET } from "./random-changes.js";

const SEED = Number(process.env.RETORT_SEED ?? 7);
const ROUNDS = 3;
const QUERIES = [
  { status: "Draft,Tested", sort: "-id" },
  { tags: "hinge,batch 0" },
  { where: "cLogP<1", sort: "designset_title" },
  { structure: "n", visibility: "public" },
  { structure: "Cc1ccncc1", searchType: "sim", threshold: 0.1, sort: "-similarity" },
  { structure: "OCC", searchType: "dup" },
  { designset: "One,Two", project_key: "A,B", offset: 1, limit: 2 },
];

describeBothModes(`random changes of every kind (seed ${SEED}), with a crash and a rebuild among them`, (mode) => {
  const random = seeded(SEED);
  const snapshots = [];
  const followed = [];
  let hub, colleagueKey;
  const admin = () => adminOf(hub);
  const exported = (query) => admin().get("/api/compounds/export", { format: "smiles", ...query });

  async function takeSnapshot(name) {
    const moment = new Date().toISOString();
    const query = QUERIES[snapshots.length % QUERIES.length];
    const [all, some] = [await exported(), await exported(query)];
    const csv = snapshots.length % 10 === 0 && (await admin().try.get("/api/compounds/export.csv")).text;
    snapshots.push({ name, moment, query, all, some, csv });
  }

  beforeAll(async () => {
    hub = await startHub(mode);
    const changes = await changesOfEveryKind(admin, random);
    colleagueKey = (await admin().post("/api/tokens", { username: "colleague" })).token;
    let cursor = "";
    for (let round = 0; round < ROUNDS; round++) {
      for (const left = Object.keys(changes); left.length > 0;) {
        const [name] = left.splice(random.below(left.length), 1);
        await changes[name]();
        await takeSnapshot(name);
        if (random.next() < 0.7) continue;
        const read = await readChanges(admin(), cursor, 2);
        followed.push(...read.changes);
        cursor = read.cursor;
      }
      if (round === ROUNDS - 1) break;
      await changes.renameSet();
      await hub.stop(round === 0 ? "SIGTERM" : "SIGKILL");
      if (round === 0) await retort(["rebuild"], hub.env);
      hub = await startHub(mode, hub.env);
      // Over Kafka, the new listeners wait for the killed ones' places.
      await untilWritesShow(hub);
    }
    followed.push(...(await readChanges(admin(), cursor)).changes);
  }, 400_000);
  afterAll(() => hub.stop());

  test("the change feed, followed all along or read afterwards, folds to what export shows", async () => {
    const table = await sharedTable(admin());
    expect(Object.keys(table).length).toBeGreaterThan(4);
    expect(foldRecords(followed)).toEqual(table);
    expect((await readChanges(admin())).changes).toEqual(followed);
    const colleague = connect(hub.url, { "x-api-key": colleagueKey });
    expect(foldRecords((await readChanges(colleague)).changes)).toEqual(table);
  });

  test("each compound's sequence counts up from 1, and no record repeats the one before", () => {
    for (const id of new Set(pluck(followed, "content_id"))) {
      const own = followed.filter(({ content_id }) => content_id === id);
      expect(pluck(own, "sequence")).toEqual(own.map((_, index) => index + 1));
      own.slice(1).forEach((record, index) => expect(foldRecords([record])).not.toEqual(foldRecords([own[index]])));
    }
    expect(new Set(pluck(followed, "event_id")).size).toBe(followed.length);
  });

  test("nothing from a private time and no comment is told, and a removal has no structure", () => {
    for (const secret of [SECRET.word, SECRET.smiles]) expect(JSON.stringify(followed)).not.toContain(secret);
    const removals = followed.filter(({ event_type }) => event_type === "CompoundRemoved");
    expect(removals.length).toBeGreaterThan(2);
    for (const removal of removals)
      expect(removal).toMatchObject({ smiles: null, inchikey: null, formula: null, mass: null, tags: [] });
  });

  if (mode === "kafka") {
    test("the topic has the same records, and its last messages fold to what export shows", () =>
      eventually(async () => {
        const records = await readTopic(testServers.kafkaBroker, hub.prefix, hub.url);
        const byEvent = (list) => Object.fromEntries(list.map((record) => [record.event_id, record]));
        expect(byEvent(records)).toEqual(byEvent(followed));
        expect(foldRecords(records)).toEqual(await sharedTable(admin()));
      }));
  }

  test("as_of at each step equals the export taken then: whole, filtered, as a file and for one compound", async () => {
    for (const { name, moment: as_of, query, all, some, csv } of snapshots) {
      expect([name, await exported({ as_of })]).toEqual([name, all]);
      expect([name, query, await exported({ ...query, as_of })]).toEqual([name, query, some]);
      if (csv) expect((await admin().try.get("/api/compounds/export.csv", { as_of })).text).toBe(csv);
      const one = random.pick(all.compounds);
      expect(await admin().get(`/api/compounds/${one.id}`, { as_of, format: "smiles" })).toEqual(one);
    }
  });
});

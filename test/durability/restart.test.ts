import { afterEach, expect, test } from "@jest/globals";
import { SERVICES } from "@retort/contracts";
import { dropReadModels } from "@retort/event-store";
import {
  adminClient,
  describeBothModes,
  describeWithKafka,
  eventually,
  readModelsOf,
  startHub,
  useDatabases,
} from "@retort/testing";
import { fillHub, readEverything, rowsOf } from "./sample-hub.js";

const database = useDatabases();
const databasesOf = ({ prefix }) => SERVICES.map((service) => database(`${prefix}_${service}`));
const countCommits = (hub) => Promise.all(databasesOf(hub).map((db) => db.collection("commits").countDocuments()));
let hub;
afterEach(() => hub.stop());

describeBothModes("a hub", (mode) => {
  test("that is killed in mid-import keeps every acknowledged write and finishes the import", async () => {
    hub = await startHub(mode);
    let api = adminClient(hub);
    await api.call("POST", "/api/projects", { key: "P" });
    const { id } = await api.call("POST", "/api/compounds", { source: "CCO", project_id: 1 });
    const rows = rowsOf(4000).map((row, index) => (index % 1000 === 999 ? { ...row, source: "not a structure" } : row));
    const { import_session_id: session } = await api.call("POST", "/api/import/rawdata", rows);
    await eventually(async () =>
      expect((await api.call("GET", `/api/import/rawdata/status/${session}`)).remaining_count).toBeLessThan(4000),
    );
    const acknowledged = ["one", "two", "three"];
    for (const tag of acknowledged) await api.call("POST", `/api/tags/${id}`, { command: "Add", tags: [tag] });
    await hub.stop("SIGKILL");
    const [{ remaining }] = await database(`${hub.prefix}_import`).collection("view.sessions").find().toArray();
    expect(remaining).toBeGreaterThan(0);

    hub = await startHub(mode, hub.env);
    api = adminClient(hub);
    expect(await api.finished(session)).toMatchObject({ total_count: 4000, error_count: 4 });
    const [first, ...imported] = (await api.exported({ limit: 5000, format: "smiles" })).compounds;
    expect(first.tags).toEqual(acknowledged);
    const good = rows.filter((_, index) => index % 1000 !== 999);
    expect(imported.map((row) => [row.external_id, row.tags, row.designset_title])).toEqual(
      good.map((row) => [row.external_id, row.add_tags, row.designset_title]),
    );
    expect(new Set(imported.map((row) => row.id)).size).toBe(good.length);
  });
});

async function rebuildIn(mode) {
  hub = await startHub("in-process");
  await fillHub(adminClient(hub));
  const answers = await readEverything(adminClient(hub));
  await hub.stop();
  const [models, commits] = [await Promise.all(databasesOf(hub).map(readModelsOf)), await countCommits(hub)];
  for (const db of databasesOf(hub)) {
    await dropReadModels(db);
    // The reactions then see every import again, and must not repeat one over a later edit.
    await db.collection("checkpoints").drop();
    expect(await readModelsOf(db)).toEqual({});
  }

  hub = await startHub(mode, hub.env);
  expect(await readEverything(adminClient(hub))).toEqual(answers);
  await eventually(async () => {
    const reacted = await database(`${hub.prefix}_compound`)
      .collection("checkpoints")
      .findOne({ _id: "react to import" });
    expect(reacted.position).toBe(commits[SERVICES.indexOf("import")]);
  });
  expect(await Promise.all(databasesOf(hub).map(readModelsOf))).toEqual(models);
  expect(await countCommits(hub)).toEqual(commits);
}

test("every read model is rebuilt from the events, and no import is repeated", () => rebuildIn("in-process"));

describeWithKafka("a hub that began without Kafka", () => {
  test("moves to it, and rebuilds every read model from the topics", () => rebuildIn("kafka"));
});

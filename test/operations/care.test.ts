import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test } from "@jest/globals";
import { SERVICES } from "@retort/contracts";
import { adminClient, retort, startHub, uniqueName, useDatabases } from "@retort/testing";
import { fillHub, readEverything, rowsOf } from "../durability/sample-hub.js";
import { connect, pluck } from "../support/client.js";
import { adminOf, createUser } from "../support/lab.js";
import { foldRecords, readChanges, sharedTable } from "../support/public-records.js";

const scratch = mkdtempSync(join(tmpdir(), "retort-care-"));
const database = useDatabases();
const hubs = [];
const started = async (...args) => hubs[hubs.push(await startHub(...args)) - 1];
const refusal = (args, env) =>
  retort(args, env).then(
    () => "It worked.",
    ({ code, stderr }) => `${code} ${stderr}`,
  );
afterEach(() => Promise.all(hubs.splice(0).map((hub) => hub.stop())));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe("backup and restore", () => {
  const file = join(scratch, "hub.backup");

  test("give back every compound, file, user and key, in a data folder of its own", async () => {
    const hub = await started();
    await fillHub(adminClient(hub));
    const user = await createUser(hub, "keyholder");
    const { changes, cursor } = await readChanges(adminOf(hub));
    const answers = await readEverything(adminClient(hub));
    await retort(["backup", file], hub.env);
    await adminOf(hub).post("/api/compounds", { source: "CCO", project_id: 1 });
    const lateCursor = (await readChanges(adminOf(hub), cursor)).cursor;
    expect(await refusal(["backup", file], hub.env)).toMatch(/^1 .* exists already/);
    expect(await refusal(["restore", file], hub.env)).toMatch(/^1 The gateway service is running/);
    await hub.stop();
    expect(await refusal(["restore", file], hub.env)).toMatch(/^1 .* holds a hub already/);

    const folder = {
      RETORT_DATA_DIR: join(scratch, "restored"),
      RETORT_MONGODB_PREFIX: "retort",
      HOME: process.env.HOME,
    };
    await retort(["restore", file], folder);
    const unset = { RETORT_MONGODB_URL: "", RETORT_ADMIN_API_KEY: "", RETORT_ADMIN_PASSWORD: "" };
    const restored = { ...(await started("in-process", { ...folder, ...unset })), adminKey: hub.adminKey };
    const admin = adminOf(restored);
    expect(await readEverything(adminClient(restored))).toEqual(answers);
    const [{ files }] = await admin.get("/api/compounds/S-1/attachments");
    expect((await admin.try.get(files[0].url)).text).toBe("[1]");
    expect((await connect(restored.url, { "x-api-key": user.apiKey }).get("/api/user")).user_id).toBe(user.user_id);
    await connect(restored.url).post("/auth/session", { username: "admin", password: hub.adminPassword });

    expect((await readChanges(admin)).changes).toEqual(changes);
    const { id } = await admin.post("/api/compounds", { source: "CCN", project_id: 1 });
    expect(pluck((await readChanges(admin, cursor)).changes, "id")).toEqual([id]);
    expect((await admin.try.get("/api/compounds/changes", { cursor: lateCursor })).status).toBe(410);
    await retort(["backup", `${file}.again`], folder);
  }, 240_000);

  test("a backup taken in mid-import goes on with it, and has each row once", async () => {
    const hub = await started();
    await adminOf(hub).post("/api/projects", { key: "P" });
    const rows = rowsOf(4000);
    const { import_session_id: session } = await adminOf(hub).post("/api/import/rawdata", rows);
    await retort(["backup", `${file}.busy`], hub.env);
    await hub.stop();

    const env = { ...hub.env, RETORT_MONGODB_PREFIX: uniqueName() };
    await retort(["restore", `${file}.busy`], env);
    const restored = await started("in-process", env);
    expect(await adminClient(restored).finished(session)).toMatchObject({ total_count: 4000, error_count: 0 });
    const table = await sharedTable(adminOf(restored));
    expect(Object.values(table).map((row) => [row.external_id, row.tags])).toEqual(
      rows.map((row) => [row.external_id, row.add_tags]),
    );
    expect(foldRecords((await readChanges(adminOf(restored))).changes)).toEqual(table);
  }, 240_000);

  test.each([
    ["cut short", (bytes) => bytes.subarray(0, -20)],
    ["with a flipped bit", (bytes) => bytes.map((byte, at) => (at === 5000 ? byte ^ 1 : byte))],
    ["that is something else", () => "CCO\n"],
  ])("a file %s is refused before anything is written", async (_fault, damage) => {
    writeFileSync(`${file}.damaged`, damage(readFileSync(file)));
    const env = { RETORT_MONGODB_URL: "mongodb://127.0.0.1:1" };
    expect(await refusal(["restore", `${file}.damaged`], env)).toMatch(/^1 .* cannot be read as a backup/);
  });
});

test("rebuild repairs read models, and tells analysts only what it has changed", async () => {
  let hub = await started();
  await fillHub(adminClient(hub));
  const answers = await readEverything(adminClient(hub));
  await hub.stop();
  const compounds = database(`${hub.prefix}_compound`);
  // As if an older RDKit had worked this value out.
  const wrong = { $set: { "derived.properties.cLogP": 99 } };
  await compounds.collection("view.compounds").updateOne({ substanceId: "S-1" }, wrong);
  hub = await started("in-process", hub.env);
  await adminOf(hub).post("/api/tags/S-1", { command: "Add", tags: ["again"] });
  await adminOf(hub).delete("/api/tags/S-1", { tag: "again" });
  const { changes, cursor } = await readChanges(adminOf(hub));
  expect(changes.at(-1).clogp).toBe(99);
  await hub.stop();

  expect((await retort(["rebuild"], hub.env)).stderr).toMatch(/Rebuilding .* (\d+) of \1 commits/);
  hub = await started("in-process", hub.env);
  const cLogP = answers.find(({ compounds: rows }) => rows).compounds[0].cLogP;
  expect((await readChanges(adminOf(hub), cursor)).changes).toMatchObject([
    { id: "S-1", changed: ["clogp"], clogp: cLogP },
  ]);
}, 240_000);

test("data of a newer format is refused by every command", async () => {
  const hub = await started();
  await hub.stop();
  for (const service of SERVICES)
    await database(`${hub.prefix}_${service}`)
      .collection("meta")
      .updateOne({ _id: "format" }, { $inc: { version: 1 } });
  const env = { ...hub.env, RETORT_DATA_DIR: join(scratch, "newer") };
  for (const args of [["start"], ["rebuild"], ["backup", join(scratch, "never")]])
    expect(await refusal(args, env)).toMatch(/^1 The database \S+ has format 2, and this Retort reads up to 1/);
});

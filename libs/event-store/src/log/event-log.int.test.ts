import { expect, test } from "@jest/globals";
import { commitCodec } from "@retort/contracts";
import { useDatabases } from "@retort/testing";
import { openAggregate } from "../aggregate.js";
import { answerOnce } from "../reaction.js";
import { openLog } from "./event-log.js";

const database = useDatabases();
const open = (db) => openLog(db, commitCodec("compound"));
const event = (source) => ({ type: "StructureChanged", source });
const draft = (stream, version, more = {}) => ({ stream, version, actor: null, events: [event("C")], ...more });
const sources = { initial: [], evolve: (state, { source }) => [...state, source] };

test("three replicas that append at once leave no position out and use none twice", async () => {
  const db = database();
  const logs = await Promise.all([open(db), open(db), open(db)]);
  const commits = await Promise.all(Array.from({ length: 300 }, (_, n) => logs[n % 3].append(draft(`s${n}`, 1))));
  const expected = Array.from({ length: 300 }, (_, n) => n + 1);
  expect(commits.map(({ position }) => position).sort((a, b) => a - b)).toEqual(expected);
  expect((await (await open(db)).read(0)).map(({ position }) => position)).toEqual(expected);
});

test("a taken version or claim refuses that commit alone", async () => {
  const log = await open(database());
  await log.append(draft("a", 1, { claims: ["name"] }));
  const batch = [draft("b", 1), draft("a", 1), draft("c", 1, { claims: ["x index: _id_ ", "name"] }), draft("d", 1)];
  const commits = await Promise.all(batch.map(log.append));
  expect(commits.map((commit) => commit?.position)).toEqual([2, undefined, undefined, 3]);
  expect(await log.holders(["name", "x index: _id_ "])).toEqual(new Map([["name", "a"]]));
});

test("a reader fills the place of a commit that a crash took back, and goes on", async () => {
  const db = database();
  const log = await open(db);
  for (const stream of ["a", "b", "c"]) await log.append(draft(stream, 1));
  await db.collection("commits").deleteOne({ _id: 2 });
  const reader = await open(db);
  expect((await reader.read(0)).map(({ stream }) => stream)).toEqual(["a"]);
  expect((await reader.read(1)).map(({ position, events }) => [position, events.length])).toEqual([
    [2, 0],
    [3, 1],
  ]);
});

test("an event that Kafka would refuse, or that breaks its schema, is not stored", async () => {
  const log = await open(database());
  await expect(log.append(draft("a", 1, { events: [event("C".repeat(1_000_000))] }))).rejects.toMatchObject({
    code: "TOO_LARGE",
  });
  await expect(log.append(draft("a", 1, { events: [event(7)] }))).rejects.toThrow(/invalid "string"/);
  expect(await log.load("a")).toEqual([]);
});

test.each([true, false])("commands on two replicas each decide on all before them (remember: %s)", async (remember) => {
  const db = database();
  const replicas = (await Promise.all([open(db), open(db)])).map((log) => openAggregate(log, sources, { remember }));
  await Promise.all(
    Array.from({ length: 20 }, (_, n) =>
      replicas[n % 2].execute("s", { actor: null }, (state) => [event(String(state.length))]),
    ),
  );
  expect((await replicas[0].load("s")).state).toEqual(Array.from({ length: 20 }, (_, n) => String(n)));
});

test("a command sent again with its key gets the first run's stream and events", async () => {
  const aggregate = openAggregate(await open(database()), sources);
  const [first, second] = await Promise.all(
    ["a", "b"].map((stream) => aggregate.execute(stream, { actor: null, once: "key" }, () => [event(stream)])),
  );
  expect(second).toMatchObject({ stream: first.stream, events: first.events });
  expect([...(await aggregate.load("a")).state, ...(await aggregate.load("b")).state]).toHaveLength(1);
});

test("a refusal by one stream changes none of the others", async () => {
  const aggregate = openAggregate(await open(database()), sources);
  const deciders = new Map([
    ["a", () => [event("C")]],
    ["b", () => Promise.reject(new Error("no"))],
  ]);
  await expect(aggregate.executeAll({ actor: null }, deciders)).rejects.toThrow("no");
  expect((await aggregate.load("a")).version).toBe(0);
});

test("a reaction that was overtaken while it planned stores nothing", async () => {
  const log = await open(database());
  const about = { receipt: "receipt", cause: "chunk", actor: null };
  const answer = { type: "RowsChecked", chunk: "chunk", failures: [] };
  await answerOnce(log, about, async () => {
    await answerOnce(log, about, async () => ({ drafts: [], answer }));
    return { drafts: [draft("late", 1)], answer };
  });
  expect((await log.read(0)).map(({ stream }) => stream)).toEqual(["receipt"]);
});

import { execFile } from "node:child_process";
import { getPriority } from "node:os";
import { promisify } from "node:util";
import { afterEach, expect, test } from "@jest/globals";
import { createPool } from "./pool.js";

const dist = (file) => new URL(`../../dist/${file}`, import.meta.url).href;
const script = (code) => new URL(`data:text/javascript,${encodeURIComponent(code)}`);
const WORKER = script(`
  import { getPriority } from "node:os";
  import { threadId } from "node:worker_threads";
  import { serve } from "${dist("pool/serve.js")}";
  let served = 0;
  await serve(async (_, load) => async (task, input) => {
    while (input === "hang");
    if (input === "exit") process.exit(1);
    if (input === "trap") throw new WebAssembly.RuntimeError("unreachable");
    if (input === "load") await load(() => Promise.reject(new Error("no such file")));
    return { input, served: served++, threadId, priority: getPriority() };
  });`);

let pool;
const start = (options) =>
  (pool = createPool({ script: WORKER, settings: {}, threads: 1, timeLimitMs: 60_000, idleMs: 60_000, ...options }));
afterEach(() => pool.close());

test("answers in order, from every thread", async () => {
  const inputs = Array.from({ length: 500 }, (_, index) => String(index));
  const outcomes = await start({ threads: 2 }).run({}, inputs, "bulk");
  expect(outcomes.map(({ value }) => value.input)).toEqual(inputs);
  expect(new Set(outcomes.map(({ value }) => value.threadId)).size).toBe(2);
  if (process.platform === "linux") expect(outcomes[0].value.priority).toBe(Math.max(10, getPriority()));
});

test("interactive work overtakes bulk work", async () => {
  const bulk = start().run({}, Array(1000).fill("x"), "bulk");
  const [{ value }] = await pool.run({}, ["urgent"], "interactive");
  expect(value.served).toBeLessThan(50);
  await bulk;
});

test.each([
  ["hang", /longer than the limit of 1.5 seconds/],
  ["exit", /crashed/],
  ["trap", /crashed.*unreachable/],
])("a %s fails one input and replaces the worker", async (fault, message) => {
  const [before] = await start({ timeLimitMs: 1500 }).run({}, ["a"], "bulk");
  const outcomes = await pool.run({}, ["b", fault, "c"], "bulk");
  expect(outcomes.map(({ value, error }) => value?.input ?? error)).toEqual(["b", expect.stringMatching(message), "c"]);
  expect(outcomes[2].value.threadId).not.toBe(before.value.threadId);
});

test("a worker that cannot start or load is the pool's failure, and no input's", async () => {
  await expect(start().run({}, ["a", "load"], "bulk")).rejects.toThrow("could not start");
  await pool.close();
  await expect(start({ script: script("throw new Error()") }).run({}, ["a"], "bulk")).rejects.toThrow(
    "could not start",
  );
});

test("closing rejects running, waiting and later work", async () => {
  const work = Promise.allSettled([start().run({}, ["hang"], "bulk"), pool.run({}, ["a"], "bulk")]);
  await pool.close();
  expect((await work).map(({ reason }) => reason.message)).toEqual(Array(2).fill(expect.stringContaining("closed")));
  await expect(pool.run({}, ["a"], "bulk")).rejects.toThrow("closed");
});

test("an idle worker is let go", async () => {
  const [first] = await start({ idleMs: 1 }).run({}, ["a"], "bulk");
  await new Promise((resolve) => setTimeout(resolve, 2)); // timers fire in order, so this one follows the pool's
  const [second] = await pool.run({}, ["a"], "bulk");
  expect(second.value.threadId).not.toBe(first.value.threadId);
});

test("a pool that stays warm keeps its last worker", async () => {
  const threadsOf = async () => (await pool.run({}, ["a", "b"], "bulk")).map(({ value }) => value.threadId);
  start({ threads: 2, idleMs: 1, staysWarm: true });
  const before = await threadsOf();
  await new Promise((resolve) => setTimeout(resolve, 2));
  expect((await threadsOf()).filter((id) => before.includes(id))).toHaveLength(1);
});

test("a process that never closes its workers ends, and no structure reaches its output", async () => {
  start();
  const code = `
    import { createChemistry } from "${dist("index.js")}";
    const chemistry = createChemistry({ maxAtoms: 99, maxStructureBytes: 999, threads: 1 });
    const outcomes = await chemistry.analyse(["C(", "c1cccc1", "N->[Pt]", "InChI=1S/x", "CC(N)C(=O)[O-]"], "bulk");
    console.log(outcomes.map(({ ok }) => ok).join());`;
  const output = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", code]);
  expect({ ...output }).toEqual({ stdout: "false,false,true,false,true\n", stderr: "" });
});

import { availableParallelism, cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { MongoClient } from "mongodb";
import { readMolecules } from "../inputs.js";
import { figure } from "../report.js";
import { bareRdkitSeconds } from "./bare-rdkit.js";
import { type RunningHub, startHub } from "./running-hub.js";
import { soak } from "./soak.js";
import { medians, p99 } from "./timing.js";
import { cpuSeconds, megabytes, watchSteal, withPeakMemory } from "./usage.js";

const EXPORT = "/api/compounds/export?";
const HARD_SEARCH = `${EXPORT}limit=20&format=smiles&structure=${encodeURIComponent("*1~*~*~*~*~*~*~*1")}`;
const smallRead = (hub: RunningHub, round: number): Promise<Buffer> =>
  hub.send("GET", `/api/compounds/VXN-${String((round % 100) + 1).padStart(7, "0")}?format=smiles`);

function say(what: string, value: number, unit: string, against?: [what: string, value: number]): void {
  const ratio = against ? `; ${figure(value / against[1])} × ${against[0]} (${figure(against[1])} ${unit})` : "";
  console.log(`- ${what}: ${figure(value)} ${unit}${ratio}`);
}

async function measureIdle(hub: RunningHub): Promise<void> {
  await sleep(15_000);
  const before = cpuSeconds(hub.pids());
  await sleep(50_000);
  say("idle and empty, processor", (cpuSeconds(hub.pids()) - before) * 2, "% of a core");
  say("idle and empty, memory", megabytes(hub.pids()), "MB");
}

async function measureImport(hub: RunningHub, molecules: string[]): Promise<void> {
  const bare = molecules.length / (await bareRdkitSeconds(molecules));
  const some = molecules.slice(0, 20_000);
  const usual = some.length / (await bareRdkitSeconds(some, { descriptors: true }));
  const { value, peak } = await withPeakMemory(hub.pids(), () => hub.load("BENCH", molecules));
  say(`import (${value.errors} row errors)`, molecules.length / value.seconds, "rows/s", [
    "the bare RDKit calls",
    bare,
  ]);
  say("the same", molecules.length / value.seconds, "rows/s", ["those calls and RDKit's descriptors", usual]);
  say("import, peak memory", peak, "MB");
}

async function measurePages(hub: RunningHub, client: MongoClient, count: number): Promise<void> {
  const views = client.db("retort_compound").collection("view.compounds");
  const page = (query: string) => (): Promise<Buffer> => hub.send("GET", `${EXPORT}limit=1000&${query}`);
  const times = await medians(30, {
    bare: () =>
      views
        .find(
          { ordinal: { $gt: 0 } },
          { sort: { ordinal: 1 }, limit: 1000, batchSize: 1000, projection: { "derived.entry": 0 } },
        )
        .toArray(),
    smiles: page("format=smiles"),
    mrv: page("format=mrv"),
    last: page(`format=smiles&offset=${Math.max(0, count - 1000)}`),
  });
  say("a page of 1,000 as SMILES", times.smiles, "ms", ["a bare driver query", times.bare]);
  say("the same as MRV", times.mrv, "ms", ["as SMILES", times.smiles]);
  say("the last page", times.last, "ms", ["the first", times.smiles]);
}

async function measureWrites(hub: RunningHub, client: MongoClient): Promise<void> {
  const scratch = client.db("bench").collection("inserts", { writeConcern: { w: "majority", journal: true } });
  const times = await medians(200, {
    insert: (round) => scratch.insertOne({ round }),
    tag: (round) =>
      hub.send("POST", `/api/tags/VXN-${String(round + 1).padStart(7, "0")}`, { command: "Add", tags: ["timed"] }),
    data: (round) =>
      hub.send("POST", `/api/compounds/VXN-${String(round + 1).padStart(7, "0")}/data`, { column: "timed", value: 1 }),
  });
  say("a tag, until visible", times.tag, "ms", ["a journaled insert", times.insert]);
  say("a data value, until visible", times.data, "ms", ["a journaled insert", times.insert]);
}

async function measureUnderLoad(hub: RunningHub, molecules: string[]): Promise<void> {
  const read = (round: number): Promise<Buffer> => smallRead(hub, round);
  await medians(500, { read });
  const idle = await p99(read, sleep(15_000));
  say("p99 of a small read during an import", await p99(read, hub.load("LOAD", molecules.slice(0, 30_000))), "ms", [
    "idle",
    idle,
  ]);
  async function searchOnAndOn(): Promise<void> {
    for (const end = Date.now() + 15_000; Date.now() < end;) await hub.send("GET", HARD_SEARCH);
  }
  say("p99 of a small read during hard searches", await p99(read, searchOnAndOn()), "ms", ["idle", idle]);
}

async function measureGrowth(hub: RunningHub, molecules: string[]): Promise<void> {
  async function atThisSize(importSeconds: number): Promise<[what: string, value: number, unit: string][]> {
    const startUp = await hub.restart();
    const { search } = await medians(40, {
      search: () => hub.send("GET", `${EXPORT}limit=20&format=smiles&structure=c1ccncc1C(=O)N`),
    });
    const { lookUp } = await medians(600, { lookUp: (round) => smallRead(hub, round) });
    return [
      ["import", importSeconds, "s"],
      ["start-up", startUp, "s"],
      ["a search", search, "ms"],
      ["a look-up by ID", lookUp, "ms"],
      ["memory", megabytes(hub.pids()), "MB"],
    ];
  }
  let { seconds } = await hub.load("COPY 1", molecules);
  const small = await atThisSize(seconds);
  for (let copy = 2; copy <= 10; copy++) seconds += (await hub.load(`COPY ${copy}`, molecules)).seconds;
  for (const [index, [what, value, unit]] of (await atThisSize(seconds)).entries()) {
    say(`${what} with ten times the compounds`, value, unit, ["before", small[index]?.[1] ?? NaN]);
  }
}

async function run(
  file: string,
  { limit, kafka, growth, soak: minutes }: { limit: number; kafka?: boolean; growth?: boolean; soak?: number },
): Promise<void> {
  const molecules = readMolecules(file, limit);
  console.log(`# ${figure(molecules.length)} molecules, ${kafka ? "six processes and Kafka" : "one process"}`);
  console.log(
    `\n${cpus()[0]?.model ?? ""}, ${availableParallelism()} cores. Memory and processor include the servers.\n`,
  );
  const stolen = watchSteal();
  const hub = await startHub({ kafka });
  const client = new MongoClient(hub.mongodbUrl);
  try {
    if (minutes) {
      process.exitCode = (await soak(hub, molecules, minutes)) ? 0 : 1;
      return;
    }
    if (growth) {
      await measureGrowth(hub, molecules);
      return;
    }
    await measureIdle(hub);
    await measureImport(hub, molecules);
    await measurePages(hub, client, molecules.length);
    await measureWrites(hub, client);
    await measureUnderLoad(hub, molecules);
  } finally {
    console.log(`\n${stolen()}`);
    await client.close();
    await hub.close();
  }
}

await new Command("npm run bench:hub --")
  .description("Times a whole hub through its gateway, each figure against a baseline from the same run. Linux only.")
  .argument("<molecules>", "a file of SMILES, one to a line; it may be gzipped")
  .option("--limit <count>", "how many of the molecules to load", Number, 100_000)
  .option("--kafka", "run six processes and a broker")
  .option("--growth", "compare the hub with the same hub after ten times the molecules")
  .option("--soak <minutes>", "run a mixed load, and fail on an error or on growing memory", Number)
  .action(run)
  .parseAsync();

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { type Answer, type Contender, type Entrant, NotInstalled } from "../contender.js";

type Call = <T>(method: string, ...parameters: unknown[]) => Promise<T>;

/** Starts a driver of `peers/`, which answers one line of JSON with another. */
async function startDriver(script: string, options: string[]): Promise<Contender & { call: Call }> {
  const python = process.env["RETORT_PYTHON"] ?? "python3";
  const path = fileURLToPath(new URL(`../../peers/${script}`, import.meta.url));
  const child = spawn(python, ["-B", path, ...options], { stdio: ["pipe", "pipe", "inherit"] });
  const closed = new Promise<void>((resolve) => child.on("close", () => resolve()));
  await new Promise((resolve, reject) => {
    child.on("spawn", resolve).on("error", () => reject(new NotInstalled(`${python} cannot be run`)));
  });
  // A driver that has died shows as a missing answer.
  child.stdin.on("error", () => undefined);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function receive(): Promise<unknown> {
    const line = await lines.next();
    if (line.done) throw new Error(`${script} stopped without an answer.`);
    return JSON.parse(line.value) ?? undefined;
  }
  const call: Call = async <T>(method: string, ...parameters: unknown[]) => {
    child.stdin.write(`${JSON.stringify([method, ...parameters])}\n`);
    return (await receive()) as T;
  };
  const greeting = (await receive()) as { version: string } | { missing: string };
  if ("missing" in greeting) throw new NotInstalled(`${python} has no module ${greeting.missing}`);
  return {
    call,
    version: greeting.version,
    load: (molecules) => call("load", molecules),
    async close() {
      child.kill();
      await closed;
    },
  };
}

function substructLibraryWith(holder: string): Entrant["start"] {
  return async ({ threads }) => {
    const { call, ...driver } = await startDriver("substruct_library.py", [holder, String(threads)]);
    return {
      ...driver,
      substructure: (query) => call<Answer | undefined>("substructure", query),
      unscreened: (query, rows) => call("unscreened", query, rows),
    };
  };
}

export const substructLibrary: Entrant = {
  name: "substructlibrary",
  isPeer: true,
  start: substructLibraryWith("CachedMolHolder"),
};

/** Keeps every molecule as a live object, which spares rebuilding it and takes gigabytes for 100,000. */
export const substructLibraryLive: Entrant = {
  name: "substructlibrary-live",
  isPeer: true,
  optional: true,
  start: substructLibraryWith("MolHolder"),
};

export const fpsim2: Entrant = {
  name: "fpsim2",
  isPeer: true,
  async start({ threads }) {
    const { call, ...driver } = await startDriver("fpsim2_engine.py", [String(threads)]);
    return { ...driver, similar: (smiles, threshold) => call<Answer | undefined>("similar", smiles, threshold) };
  },
};

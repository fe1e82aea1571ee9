import { execSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test } from "@jest/globals";
import { freePort } from "@retort/local-infra";
import { describeBothModes, eventually, RETORT_COMMAND } from "@retort/testing";

const scratch = mkdtempSync(join(tmpdir(), "retort start ü "));
const running = [];
afterEach(() => Promise.all(running.splice(0).map((hub) => hub.stop("SIGINT"))));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const ownEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("RETORT_")));

/** As `npm start` runs it, with servers of its own, and in a process group as a terminal would have it. */
async function start(settings, args) {
  const env = { ...ownEnv, npm_lifecycle_event: "start", ...settings };
  const child = spawn(process.execPath, [RETORT_COMMAND, "start", ...args], { env, detached: true });
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const stop = (signal) => (child.exitCode ?? child.signalCode ?? process.kill(-child.pid, signal), exited);
  running.push({ stop });
  await eventually(() => expect(output).toContain("Ctrl-C"));
  return { output, stop, paste: () => JSON.parse(execSync(/^curl .*$/m.exec(output)[0], { stdio: "pipe" })) };
}

function refusal(settings, ...args) {
  const env = { ...ownEnv, RETORT_PORT: "0", RETORT_DATA_DIR: join(scratch, "refused"), ...settings };
  const { status, stderr } = spawnSync(process.execPath, [RETORT_COMMAND, "start", ...args], {
    env,
    encoding: "utf8",
    timeout: 60_000,
  });
  expect([status, stderr.trim().split("\n").length]).toEqual([1, 1]);
  return stderr;
}

describeBothModes("npm start", (mode) => {
  test("serves the demo, survives kill -9, and leaves nothing running after Ctrl-C", async () => {
    const folder = join(scratch, mode);
    const settings = {
      RETORT_DATA_DIR: folder,
      RETORT_PORT: String(await freePort()),
      RETORT_KAFKA_PORT: String(await freePort()),
    };
    const args = mode === "kafka" ? ["--kafka"] : [];
    const first = await start(settings, args);
    const { adminPassword, adminApiKey } = JSON.parse(readFileSync(join(folder, "secrets.json"), "utf8"));
    expect(first.output).toContain(adminPassword);
    const page = first.paste();
    expect(page).toMatchObject({
      total: 19,
      compounds: [{ Name: "Imatinib", InChIKey: "KTUFNOKKBVMGRW-UHFFFAOYSA-N" }, {}, {}],
    });
    expect(refusal({ RETORT_DATA_DIR: folder })).toMatch(/in use by another Retort/);
    await first.stop("SIGKILL");

    const second = await start(settings, args);
    expect(second.output).not.toContain(adminApiKey);
    expect(second.paste()).toEqual(page);
    const servers = ["mongodb", ...(mode === "kafka" ? ["kafka"] : [])];
    const pids = servers.map((name) => Number(readFileSync(join(folder, name, "server.pid"), "utf8")));
    expect(await second.stop("SIGINT")).toEqual([0, null]);
    for (const pid of pids) expect(() => process.kill(pid, 0)).toThrow("ESRCH");
  }, 240_000);
});

test("a port in use is one sentence", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  expect(refusal({ RETORT_PORT: String(server.address().port) })).toMatch(/^Port \d+ is in use.*RETORT_PORT/);
  server.close();
});

test("missing Java is one sentence", () =>
  expect(refusal({ PATH: "", JAVA_HOME: "", RETORT_MONGODB_URL: "mongodb://127.0.0.1:1" }, "--kafka")).toMatch(
    /needs Java 17/,
  ));

test("a wrong setting is one sentence, and a service run alone has no default secret", () => {
  expect(refusal({ RETORT_LIMIT_TAGS: "many" })).toMatch(/^RETORT_LIMIT_TAGS must be a whole number.*"many"/);
  const servers = { RETORT_MONGODB_URL: "mongodb://127.0.0.1:1", RETORT_KAFKA_BROKERS: "127.0.0.1:1" };
  expect(refusal(servers, "--service", "tagging")).toMatch(/^Set RETORT_SERVICE_SECRET/);
});

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { freePort } from "@retort/local-infra";
import { describeWithKafka, eventually, testServers, uniqueName } from "@retort/testing";
import { connect } from "../support/client.js";

const INSTALL_MS = 900_000;
const root = fileURLToPath(new URL("../../", import.meta.url));
const manifest = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "retort-package-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// Turbo takes from this checkout's cache each workspace whose sources are the same, which saves minutes.
const env = { ...process.env, TURBO_CACHE_DIR: join(root, ".turbo/cache") };
const run = (program, args, cwd = root) => promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 });

// npm does not install the dependencies of the workspaces inside a package.
test("the root depends on exactly what the shipped workspaces do", () => {
  const folders = [
    "cli",
    ...["libs", "services"].flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`)),
  ];
  const shipped = folders.filter((folder) => folder !== "libs/testing");
  const wanted = shipped.flatMap((folder) => {
    const { name, dependencies = {} } = manifest(folder);
    return [
      [name, `file:${folder}`],
      ...Object.entries(dependencies).filter(([other]) => !other.startsWith("@retort/")),
    ];
  });
  const lines = (entries) => [...new Set(entries.map((entry) => entry.join(" ")))].sort();
  expect(lines(Object.entries(manifest(".").dependencies))).toEqual(lines(wanted));
});

function install(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  return run("npm", ["install", "--prefer-offline", "--no-audit", specifier], folder).then(() => folder);
}

async function fromTarball() {
  // Without `prepare`: the checkout is built, and other tests are running from it.
  const { stdout } = await run("npm", ["pack", "--ignore-scripts", "--json", "--pack-destination", scratch]);
  const [{ filename, files }] = JSON.parse(stdout);
  expect(files.filter(({ path }) => /\/src\/|\.test\.|^(test|bench|libs\/testing)\//.test(path))).toEqual([]);
  return install("from tarball", join(scratch, filename));
}

/** A repository of the files as they are now, committed or not. It has no build, so `prepare` must make one. */
async function fromGit() {
  const repository = join(scratch, "retort.git");
  await run("git", ["init", "--bare", repository]);
  const git = (...args) => run("git", ["--git-dir", repository, "--work-tree", ".", ...args]);
  await git("add", "--all");
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  await git(...author, "commit", "--no-verify", "--message", "Retort");
  return install("from git", `git+${pathToFileURL(repository)}`);
}

describe.each([
  ["a tarball", fromTarball],
  ["a git URL", fromGit],
])("installed from %s", (_source, installed) => {
  let folder;
  const running = [];
  beforeAll(async () => void (folder = await installed()), INSTALL_MS);
  afterEach(() => Promise.all(running.splice(0).map((stop) => stop())));

  async function start(settings, ...args) {
    const port = await freePort();
    const own = {
      RETORT_PORT: String(port),
      RETORT_MONGODB_URL: testServers.mongodbUrl,
      RETORT_MONGODB_PREFIX: uniqueName(),
    };
    const env = { PATH: process.env.PATH, ...own, ...settings };
    const child = spawn(join(folder, "node_modules/.bin/retort"), ["start", ...args], { cwd: folder, env });
    const exited = once(child, "exit");
    running.push(() => (child.kill(), exited));
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
    return { url: `http://127.0.0.1:${port}`, output: () => output };
  }

  test("retort start runs the whole hub, web app included", async () => {
    const key = uniqueName();
    const { url, output } = await start({ RETORT_DEMO: "1", RETORT_ADMIN_API_KEY: key });
    await eventually(() => expect(output()).toContain("Ctrl-C"));
    const admin = connect(url, { "x-api-key": key });
    const { compounds } = await admin.get("/api/compounds/export", { format: "smiles" });
    expect(compounds).toContainEqual(expect.objectContaining({ InChIKey: "KTUFNOKKBVMGRW-UHFFFAOYSA-N" }));

    const page = await admin.try.get("/", {}, { accept: "text/html" });
    const script = await admin.try.get(/<script[^>]* src="([^"]+)"/.exec(page.text)[1]);
    expect([script.status, script.headers.get("content-type")]).toEqual([200, expect.stringContaining("javascript")]);
  });

  describeWithKafka("over Kafka", () => {
    test("retort start --service runs one service", async () => {
      const settings = {
        RETORT_KAFKA_BROKERS: testServers.kafkaBroker,
        RETORT_KAFKA_TOPIC_PREFIX: uniqueName(),
        RETORT_SERVICE_SECRET: uniqueName().repeat(3),
      };
      const service = connect((await start(settings, "--service", "attachment")).url);
      expect(await eventually(() => service.get("/health/ready"))).toEqual({ status: "ok" });
      expect((await service.try.get("/api/projects")).status).toBe(404);
    });
  });
});

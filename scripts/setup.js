// Installs and builds a checkout, each only when something has changed. It runs before anything is installed, so it is
// plain JavaScript and imports nothing but Node.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string} command @returns {void} */
function run(command) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };
  if (spawnSync(command, { shell: true, stdio: "inherit", env }).status !== 0)
    fail(`"${command}" failed; its output says why.`);
}

/** @param {string} folder @returns {string[]} */
function sourcesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return ["node_modules", "dist", ".turbo"].includes(entry.name) ? [] : sourcesIn(path);
    const { size, mtimeMs } = statSync(path);
    return /\.(test|fixture)\.tsx?$/.test(path) ? [] : [`${path} ${size} ${mtimeMs}`];
  });
}

/** @param {string} name @param {() => string} describeState @param {() => void} step @returns {void} */
function whenChanged(name, describeState, step) {
  const stamp = join("node_modules", `.retort-${name}`);
  const digest = () => createHash("sha256").update(describeState()).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest()) return;
  step();
  writeFileSync(stamp, digest());
}

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19))
  fail(`Retort needs Node 20.19 or later, and this is ${process.version}.`);

whenChanged(
  "installed",
  () => readFileSync("package-lock.json", "utf8"),
  () => {
    // As the `prepare` script, this runs at the end of an install.
    if (process.env["npm_lifecycle_event"] === "prepare" && existsSync("node_modules/turbo")) return;
    console.log("Installing dependencies…");
    run("npm ci --include=dev --ignore-scripts --no-dry-run --loglevel=error");
  },
);

const workspaces = [
  "cli",
  ...["libs", "services"].flatMap((group) => readdirSync(group).map((name) => join(group, name))),
];
whenChanged(
  "built",
  () =>
    JSON.stringify([
      ["libs", "services", "cli", "bench"].flatMap(sourcesIn),
      workspaces.map((path) => existsSync(join(path, "dist"))),
    ]),
  () => {
    console.log("Building…");
    run("npm run --silent build");
  },
);

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { NotInstalled } from "../contender.js";

const DEBIAN_VERSIONS = "/usr/lib/postgresql";

function programsFolder(): string {
  const chosen = process.env["RETORT_POSTGRES_BIN"];
  if (chosen) return chosen;
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  const version = versions.find((name) => existsSync(join(DEBIAN_VERSIONS, name, "lib/rdkit.so")));
  if (!version) throw new NotInstalled("no PostgreSQL with the RDKit cartridge was found; see RETORT_POSTGRES_BIN");
  return join(DEBIAN_VERSIONS, version, "bin");
}

/** PostgreSQL refuses to run as root. */
function serverUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

/** A cluster in a temporary folder, which listens only on a socket in that folder. */
export async function startPostgres(
  settings: Record<string, string>,
): Promise<{ client: pg.Client; stop: () => Promise<void> }> {
  const programs = programsFolder();
  const user = serverUser();
  const folder = mkdtempSync(join(tmpdir(), "retort-bench-"));
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  process.once("exit", removeFolder);
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  execFileSync(join(programs, "initdb"), ["-D", folder, "-U", "bench", "-A", "trust", "--no-locale"], options);
  const all = { ...settings, port: "5432", listen_addresses: "", unix_socket_directories: folder };
  const flags = Object.entries(all).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
  const server = spawn(join(programs, "postgres"), ["-D", folder, ...flags], { ...options, stdio: "ignore" });
  const exited = once(server, "exit");
  process.prependOnceListener("exit", () => server.kill("SIGQUIT"));

  const deadline = Date.now() + 60_000;
  for (;;) {
    const client = new pg.Client({ host: folder, port: 5432, user: "bench", database: "postgres", ssl: false });
    try {
      await client.connect();
    } catch (cause) {
      if (server.exitCode !== null || Date.now() > deadline) throw new Error("PostgreSQL did not start.", { cause });
      await sleep(100);
      continue;
    }
    const stop = async (): Promise<void> => {
      await client.end();
      server.kill("SIGINT");
      await exited;
      removeFolder();
    };
    return { client, stop };
  }
}

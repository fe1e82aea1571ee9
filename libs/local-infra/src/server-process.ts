import { spawn } from "node:child_process";
import { closeSync, existsSync, openSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { acceptsConnections } from "./ports.js";
import { run } from "./programs.js";
import { SetupError } from "./setup-error.js";

export interface ServerProcess {
  readonly pid: number;
  /** Settles when the server has ended, for whatever reason. */
  readonly exited: Promise<void>;
  readonly stop: () => Promise<void>;
}

interface Launch {
  name: string;
  program: string;
  /** One of them must name `folder`: that is how a later start knows this server from another with the same process ID. */
  args: readonly string[];
  folder: string;
  port: number;
}

// The server takes the shell's place, and a subshell ends it when our end of its standard input closes. The system
// closes that even after `kill -9`. On Windows, Node's job object does the same.
const TIED_TO_PARENT = 'exec 3<&0; (read _ <&3; kill -TERM $$) >/dev/null 2>&1 & exec "$@" 3<&- </dev/null';
const PATIENCE_MS = 120_000;

async function commandLine(pid: string): Promise<string> {
  const reading = existsSync("/proc/self") ? readFile(`/proc/${pid}/cmdline`, "utf8") : run("ps", ["-wwp", pid]);
  return reading.catch(() => "");
}

/** The server of a hub that was killed takes a moment to notice, and holds its files and port until then. */
export async function awaitPredecessor(folder: string): Promise<void> {
  const pid = await readFile(join(folder, "server.pid"), "utf8").catch(() => "");
  const deadline = Date.now() + PATIENCE_MS;
  while (/^\d+$/.test(pid) && (await commandLine(pid)).includes(folder)) {
    if (Date.now() > deadline) throw new SetupError(`Process ${pid} still uses ${folder}: end it and start again.`);
    await sleep(50);
  }
}

/** Starts a server that cannot outlive this process, and waits until its port answers. */
export async function startServer({ name, program, args, folder, port }: Launch): Promise<ServerProcess> {
  const logFile = join(folder, "server.log");
  const log = openSync(logFile, "w", 0o600);
  const child =
    process.platform === "win32"
      ? spawn(program, args, { stdio: ["pipe", log, log] })
      : // Its own process group: Ctrl-C must reach the hub first, which still needs the server while it drains.
        spawn("/bin/sh", ["-c", TIED_TO_PARENT, "sh", program, ...args], { stdio: ["pipe", log, log], detached: true });
  closeSync(log);
  const exited = new Promise<void>((resolve) => child.once("exit", () => resolve()).once("error", () => resolve()));
  const stop = async (): Promise<void> => {
    child.kill("SIGTERM");
    await exited;
  };
  await writeFile(join(folder, "server.pid"), String(child.pid));

  const deadline = Date.now() + PATIENCE_MS;
  while (!(await acceptsConnections({ host: "127.0.0.1", port }))) {
    const ended = await Promise.race([exited.then(() => true), sleep(25, false)]);
    if (ended || Date.now() > deadline) {
      await stop();
      throw new SetupError(`${name} did not start; the reason is at the end of ${logFile}.`);
    }
  }
  return { pid: child.pid ?? 0, exited, stop };
}

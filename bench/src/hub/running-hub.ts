import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort, startKafka, startMongod } from "@retort/local-infra";
import { Pool } from "undici";

export interface RunningHub {
  mongodbUrl: string;
  /** The hub's own process and its servers. */
  pids: () => number[];
  /** The body of an answer that must be a success, and visible. */
  send: (method: string, path: string, body?: unknown) => Promise<Buffer>;
  /** Imports molecules into a new project. The time is from the request until no row remains. */
  load: (projectKey: string, molecules: readonly string[]) => Promise<{ seconds: number; errors: number }>;
  /** Gives the seconds from the new process's start until it is ready. */
  restart: () => Promise<number>;
  close: () => Promise<void>;
}

const COMMAND = fileURLToPath(new URL("../../../cli/bin/retort.js", import.meta.url));

export function parse(body: Buffer): unknown {
  return JSON.parse(body.toString());
}

/** `retort start` on a MongoDB, and perhaps a Kafka, of its own. */
export async function startHub({ kafka = false }: { kafka?: boolean }): Promise<RunningHub> {
  const folder = mkdtempSync(join(tmpdir(), "retort-bench-"));
  const secret = randomBytes(16).toString("hex");
  const mongod = await startMongod({ folder: join(folder, "mongodb"), password: secret, progress: console.error });
  const broker = kafka
    ? await startKafka({ folder: join(folder, "kafka"), port: await freePort(), progress: console.error })
    : undefined;
  const port = await freePort();
  const env = {
    ...process.env,
    ...{ RETORT_DATA_DIR: folder, RETORT_PORT: String(port), RETORT_DEMO: "0", RETORT_ADMIN_API_KEY: secret },
    ...{ RETORT_MONGODB_URL: mongod.url, RETORT_KAFKA_BROKERS: broker?.broker },
  };

  async function launch(): Promise<{ pid: number; stop: () => Promise<unknown> }> {
    const child = spawn(process.execPath, [COMMAND, "start", ...(kafka ? ["--kafka"] : [])], {
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exited = once(child, "exit");
    await new Promise((resolve, reject) => {
      child.stdout.on("data", (data: Buffer) => data.includes("Retort is ready") && resolve(undefined));
      void exited.then(() => reject(new Error("The hub did not start.")));
    });
    return { pid: child.pid ?? 0, stop: () => (child.kill(), exited) };
  }

  let hub = await launch();
  process.once("exit", () => void hub.stop());
  const pool = new Pool(`http://127.0.0.1:${port}`);
  const send: RunningHub["send"] = async (method, path, body) => {
    const headers = { "x-api-key": secret, "content-type": "application/json" };
    const answer = await pool.request({
      method,
      path,
      headers,
      body: body === undefined ? null : JSON.stringify(body),
    });
    const bytes = Buffer.from(await answer.body.arrayBuffer());
    if (answer.statusCode < 300 && !answer.headers["retort-visibility"]) return bytes;
    throw new Error(`${method} ${path} answered ${answer.statusCode}: ${bytes.toString()}`, {
      cause: answer.statusCode,
    });
  };

  return {
    send,
    mongodbUrl: mongod.url,
    pids: () => [hub.pid, mongod.pid, ...(broker ? [broker.pid] : [])],
    async load(key, molecules) {
      await send("POST", "/api/projects", { key });
      const rows = molecules.map((source, row) => ({
        external_id: row,
        source,
        owner_username: "admin",
        project_key: key,
        status_id: 1,
      }));
      const start = performance.now();
      const { import_session_id: id } = parse(await send("POST", "/api/import/rawdata", rows)) as Record<
        string,
        number
      >;
      for (;;) {
        await sleep(100);
        const status = parse(await send("GET", `/api/import/rawdata/status/${id ?? 0}`)) as Record<string, number>;
        if (status["remaining_count"] === 0)
          return { seconds: (performance.now() - start) / 1000, errors: status["error_count"] ?? 0 };
      }
    },
    async restart() {
      await hub.stop();
      const start = performance.now();
      hub = await launch();
      return (performance.now() - start) / 1000;
    },
    async close() {
      await pool.close();
      await hub.stop();
      await Promise.all([mongod.stop(), broker?.stop()]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

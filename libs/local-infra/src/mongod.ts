import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { findMongod } from "./mongod-binary.js";
import { freePort } from "./ports.js";
import { awaitPredecessor, type ServerProcess, startServer } from "./server-process.js";
import { type Progress, SetupError } from "./setup-error.js";

export interface LocalMongod extends ServerProcess {
  readonly url: string;
}

interface MongodOptions {
  folder: string;
  password: string;
  port?: number;
  progress: Progress;
}

const USER = "retort";
const AUTHENTICATION_FAILED = 18;

async function ensureUser(port: number, url: string, { password, folder }: MongodOptions): Promise<void> {
  const { MongoClient, MongoServerError } = await import("mongodb");
  const command = async (address: string, document: object): Promise<void> => {
    const client = new MongoClient(address);
    try {
      await client.db("admin").command(document);
    } finally {
      await client.close();
    }
  };
  try {
    await command(url, { ping: 1 });
  } catch (error) {
    if (!(error instanceof MongoServerError) || error.code !== AUTHENTICATION_FAILED) throw error;
    // A server without users lets a loopback client create the first one.
    const createUser = { createUser: USER, pwd: password, roles: ["root"], writeConcern: { j: true } };
    await command(`mongodb://127.0.0.1:${port}`, createUser).catch(() => {
      throw new SetupError(`The database in ${folder} has another password: put back the secrets.json made with it.`);
    });
  }
}

/** A real mongod on loopback, behind a password. */
export async function startMongod(options: MongodOptions): Promise<LocalMongod> {
  const { folder, password, progress } = options;
  const program = await findMongod(progress);
  const data = join(folder, "data");
  await mkdir(data, { recursive: true, mode: 0o700 });
  await awaitPredecessor(folder);
  const port = options.port ?? (await freePort());
  const args = [
    ...["--dbpath", data, "--bind_ip", "127.0.0.1", "--port", String(port), "--auth"],
    // Old servers leak memory contents through compressed messages, before any password is asked for.
    ...["--networkMessageCompressors", "disabled"],
    // The slow-query log would quote structures.
    ...["--quiet", "--slowms", "3600000"],
    ...["--wiredTigerCacheSizeGB", "1", "--setParameter", "diagnosticDataCollectionEnabled=false"],
    ...(process.platform === "win32" ? [] : ["--nounixsocket"]),
  ];
  const server = await startServer({ name: "mongod", program, args, folder, port });
  const url = `mongodb://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}/?authSource=admin`;
  try {
    await ensureUser(port, url, options);
  } catch (error) {
    await server.stop();
    throw error;
  }
  return { ...server, url };
}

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
    const createUser = { ...rootUser(password), writeConcern: { j: true } };
    await command(`mongodb://127.0.0.1:${port}`, createUser).catch(() => {
      throw new SetupError(`The database in ${folder} has another password: put back the secrets.json made with it.`);
    });
  }
}

export function rootUser(password: string): object {
  return { createUser: USER, pwd: password, roles: ["root"] };
}

export function addressOf(ports: number[], password: string): string {
  const hosts = ports.map((port) => `127.0.0.1:${port}`).join(",");
  return `mongodb://${USER}:${encodeURIComponent(password)}@${hosts}/?authSource=admin`;
}

export async function launchMongod(
  { folder, progress, port: wanted }: Omit<MongodOptions, "password">,
  moreArgs: string[] = [],
): Promise<ServerProcess & { port: number }> {
  const program = await findMongod(progress);
  const data = join(folder, "data");
  await mkdir(data, { recursive: true, mode: 0o700 });
  await awaitPredecessor(folder);
  const port = wanted ?? (await freePort());
  const args = [
    ...["--dbpath", data, "--bind_ip", "127.0.0.1", "--port", String(port), "--auth"],
    // Old servers leak memory contents through compressed messages, before any password is asked for.
    ...["--networkMessageCompressors", "disabled"],
    // The slow-query log would quote structures.
    ...["--quiet", "--slowms", "3600000"],
    ...["--wiredTigerCacheSizeGB", "1", "--setParameter", "diagnosticDataCollectionEnabled=false"],
    ...(process.platform === "win32" ? [] : ["--nounixsocket"]),
    ...moreArgs,
  ];
  return { ...(await startServer({ name: "mongod", program, args, folder, port })), port };
}

/** A real mongod on loopback, behind a password. */
export async function startMongod(options: MongodOptions): Promise<LocalMongod> {
  const { port, ...server } = await launchMongod(options);
  const url = addressOf([port], options.password);
  try {
    await ensureUser(port, url, options);
  } catch (error) {
    await server.stop();
    throw error;
  }
  return { ...server, url };
}

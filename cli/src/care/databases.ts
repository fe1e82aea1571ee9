import { type ServiceName, SERVICES } from "@retort/contracts";
import { FolderInUse, SetupError } from "@retort/local-infra";
import { createMongoClient, databaseOf, isInUse, PRESENCE_MS, readSettings, type Settings } from "@retort/service";
import { type Db, MongoServerError, MongoServerSelectionError } from "mongodb";
import { type DataFolder, openDataFolder, readSecrets } from "../start/data-folder.js";
import { startLocalServers } from "../start/local-servers.js";
import type { Defer } from "../start/services.js";

/** The stored data of a hub, for the commands that look after it. */
export interface Databases {
  env: NodeJS.ProcessEnv;
  settings: Settings;
  of: (service: ServiceName) => Db;
  /** Given when the command started the data folder's own mongod. */
  folder?: DataFolder;
  defer: Defer;
}

interface Needs {
  /** No service may be running. */
  stopped?: boolean;
  /** The hub may be empty. */
  fresh?: boolean;
}

/** The servers of the settings; else those of the hub that runs on the data folder; else a mongod on that folder. */
async function findServers({ fresh, stopped }: Needs, defer: Defer): Promise<Pick<Databases, "env" | "folder">> {
  const settings = readSettings(process.env);
  if (settings.mongodbUrl) return { env: process.env };
  const secrets = await readSecrets(settings.dataDir);
  if (!secrets && !fresh)
    throw new SetupError(`There is no hub in ${settings.dataDir}: set RETORT_DATA_DIR, or RETORT_MONGODB_URL.`);
  try {
    const folder = await openDataFolder(settings);
    const servers = await startLocalServers({ settings, folder, kafka: false, defer, onLost: console.error });
    return { env: { ...process.env, ...servers }, folder };
  } catch (error) {
    if (!(error instanceof FolderInUse) || stopped || !secrets?.servers) throw error;
    return { env: { ...process.env, ...secrets.servers } };
  }
}

async function check({ of, settings }: Databases, { stopped, fresh }: Needs): Promise<void> {
  if (!fresh && !(await of("gateway").collection("commits").findOne()))
    throw new SetupError(`MongoDB has no hub under the prefix ${settings.databasePrefix} (RETORT_MONGODB_PREFIX).`);
  for (const service of stopped ? SERVICES : []) {
    if (!(await isInUse(of(service)))) continue;
    const killed = `One that was killed counts as running for ${PRESENCE_MS / 1000} seconds more.`;
    throw new SetupError(`The ${service} service is running: stop the hub first. ${killed}`);
  }
}

export async function withDatabases(needs: Needs, work: (databases: Databases) => Promise<void>): Promise<void> {
  const undos: (() => Promise<unknown>)[] = [];
  const defer: Defer = (undo) => void undos.unshift(undo);
  try {
    const servers = await findServers(needs, defer);
    const settings = readSettings(servers.env);
    const client = createMongoClient(settings);
    defer(() => client.close());
    const databases: Databases = { ...servers, settings, defer, of: (name) => databaseOf(client, settings, name) };
    await check(databases, needs);
    await work(databases);
  } catch (error) {
    if (!(error instanceof MongoServerSelectionError || error instanceof MongoServerError)) throw error;
    throw new SetupError(`MongoDB failed: ${error.message}`);
  } finally {
    for (const undo of undos) await undo();
  }
}

import type { ServiceName } from "@retort/contracts";
import { StoreUnavailable } from "@retort/event-store";
import {
  type Collection,
  type Db,
  MongoBulkWriteError,
  MongoClient,
  MongoError,
  MongoNetworkError,
  MongoNotConnectedError,
  MongoServerError,
  MongoServerSelectionError,
  MongoTopologyClosedError,
  MongoWriteConcernError,
} from "mongodb";
import { required, type Settings, SettingsError } from "./settings/settings.js";

/** Rises only with a migration that brings older data along. */
export const FORMAT_VERSION = 1;

export function createMongoClient(settings: Settings): MongoClient {
  return new MongoClient(required(settings, "mongodbUrl"), {
    appName: "retort",
    writeConcern: { w: "majority", journal: true, wtimeoutMS: 10_000 },
    readPreference: "primary",
    // An outage should be a quick 503, not half a minute of silence.
    serverSelectionTimeoutMS: 2000,
    connectTimeoutMS: 5000,
    // A server that hangs, rather than refuses, is given up at the first heartbeat that it misses.
    heartbeatFrequencyMS: 5000,
    maxIdleTimeMS: 300_000,
    ignoreUndefined: true,
  });
}

export function databaseOf(client: MongoClient, settings: Settings, service: ServiceName): Db {
  return client.db(`${settings.databasePrefix}_${service}`);
}

export function metaOf(db: Db): Collection<{ _id: "format"; version: number; restoring?: true }> {
  return db.collection("meta");
}

export async function requireKnownFormat(db: Db): Promise<void> {
  const change = { $setOnInsert: { version: FORMAT_VERSION } };
  const stored = await metaOf(db).findOneAndUpdate({ _id: "format" }, change, { upsert: true });
  if (stored?.restoring)
    throw new SettingsError(`A restore into ${db.databaseName} has not finished. If it was cut short, run it again.`);
  if (!stored || stored.version <= FORMAT_VERSION) return;
  throw new SettingsError(
    `The database ${db.databaseName} has format ${stored.version}, and this Retort reads up to ${FORMAT_VERSION}: ` +
      "run the newer Retort that wrote it.",
  );
}

/** The server is shutting down, has stepped down or could not reach a majority in time. */
const PASSING_CODES = new Set<unknown>([6, 7, 64, 89, 91, 134, 189, 262, 9001, 10_107, 11_600, 11_602, 13_435, 13_436]);

/** The driver lets Node's own error through when it writes to a connection that the server has just closed. */
const CLOSED_SOCKET = new Set<unknown>(["EPIPE", "ECONNRESET", "ERR_STREAM_DESTROYED", "ERR_STREAM_WRITE_AFTER_END"]);

/** Whether an error says that the database is away for now, rather than that something is wrong with us. */
export function isOutage(error: unknown): boolean {
  if (error instanceof MongoBulkWriteError && isOutage(error.errorResponse)) return true;
  if (error instanceof MongoWriteConcernError || CLOSED_SOCKET.has((error as { code?: unknown } | null)?.code))
    return true;
  if (error instanceof MongoServerError) return PASSING_CODES.has(error.code);
  if (error instanceof MongoError && error.name.startsWith("MongoPool")) return true;
  return [
    StoreUnavailable,
    MongoNetworkError,
    MongoServerSelectionError,
    MongoNotConnectedError,
    MongoTopologyClosedError,
  ].some((kind) => error instanceof kind);
}

import { createWriteStream, existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { ServiceName } from "@retort/contracts";
import { SetupError } from "@retort/local-infra";
import { headOf } from "@retort/event-store";
import { FORMAT_VERSION, requireKnownFormat } from "@retort/service";
import type { Collection } from "mongodb";
import { createProgressBar } from "../client/progress-bar.js";
import { frame, MAGIC } from "./archive.js";
import { type Databases, withDatabases } from "./databases.js";

interface Source {
  service: ServiceName;
  collection: Collection<{ _id: number }>;
  /** Of a log: where the copy ends. */
  head?: number;
}

/**
 * The ends of the logs are noted in this order, those that refer to others first, and all else is copied afterwards.
 * Whatever a copied event names is then in the copy too.
 */
const LOGS: [ServiceName, string][] = [
  ["compound", "public"],
  ...(["import", "attachment", "tagging", "compound", "catalog", "gateway"] as const).map(
    (service): [ServiceName, string] => [service, "commits"],
  ),
];
/** Read models, and what only a running hub needs. */
const LEFT_OUT = /^(view\.|system\.)|^(meta|checkpoints|parked|replicas|sessions|throttle|idempotency|uploads)$/;
const PIECE_BYTES = 256 * 1024;

async function findSources({ of }: Databases): Promise<Source[]> {
  const sources: Source[] = [];
  for (const [service, name] of LOGS) {
    await requireKnownFormat(of(service));
    const collection = of(service).collection<{ _id: number }>(name, { readConcern: { level: "majority" } });
    const head = await headOf(collection);
    if (head > 0) sources.push({ service, collection, head });
  }
  for (const service of new Set(LOGS.map(([owner]) => owner))) {
    for (const { name } of await of(service).listCollections({}, { nameOnly: true }).toArray()) {
      if (!LEFT_OUT.test(name) && !LOGS.some(([, log]) => log === name))
        sources.push({ service, collection: of(service).collection(name) });
    }
  }
  return sources;
}

async function* write(sources: Source[], onProgress: (documents: number) => void): AsyncGenerator<Buffer> {
  yield frame("header", { magic: MAGIC, format: FORMAT_VERSION, taken: new Date() });
  let documents = 0;
  for (const { service, collection, head } of sources) {
    const indexes = (await collection.indexes()).filter(({ name }) => name !== "_id_");
    yield frame("collection", { service, name: collection.collectionName, indexes });
    let [frames, bytes]: [Buffer[], number] = [[], 0];
    for await (const raw of collection.find<Uint8Array>(head ? { _id: { $lte: head } } : {}, { raw: true })) {
      frames.push(frame("document", raw));
      onProgress(++documents);
      if ((bytes += raw.length) < PIECE_BYTES) continue;
      yield Buffer.concat(frames);
      [frames, bytes] = [[], 0];
    }
    yield Buffer.concat(frames);
  }
  yield frame("end", { documents });
}

export function backup(file: string): Promise<void> {
  if (existsSync(file)) throw new SetupError(`${file} exists already. Give the backup another name.`);
  return withDatabases({}, async (databases) => {
    const sources = await findSources(databases);
    const sizes = await Promise.all(sources.map(async (one) => one.head ?? one.collection.estimatedDocumentCount()));
    const bar = createProgressBar("Copying {bar} {value} of {total} documents");
    bar.start(
      sizes.reduce((a, b) => a + b),
      0,
    );
    const partial = `${file}.partial`;
    try {
      const output = createWriteStream(partial, { mode: 0o600, flush: true });
      await pipeline(
        write(sources, (documents) => bar.update(documents)),
        createGzip({ level: 3 }),
        output,
      );
      await rename(partial, file);
    } catch (error) {
      await rm(partial, { force: true });
      const { syscall, code = "" } = error as NodeJS.ErrnoException;
      throw syscall ? new SetupError(`${file} cannot be written (${code}).`) : error;
    } finally {
      bar.stop();
    }
    console.log(`Wrote ${file}. It holds every structure unencrypted, private ones too.`);
  });
}

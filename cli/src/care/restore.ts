import { SERVICES } from "@retort/contracts";
import { SetupError } from "@retort/local-infra";
import { FORMAT_VERSION, metaOf } from "@retort/service";
import type { Collection, Document } from "mongodb";
import { createProgressBar } from "../client/progress-bar.js";
import { readArchive } from "./archive.js";
import { type Databases, withDatabases } from "./databases.js";
import { projectAll } from "./rebuild.js";
import { withRepairs } from "./topics.js";

const INSERT_BYTES = 4 * 1024 * 1024;

/** Reads the whole file, so that a damaged one changes nothing. */
async function inspect(file: string): Promise<{ taken: Date; documents: number }> {
  const found = { taken: new Date(), documents: 0 };
  for await (const { kind, content } of readArchive(file)) {
    if (kind === "header" && content.format > FORMAT_VERSION) {
      throw new SetupError(
        `${file} has format ${content.format}, and this Retort reads up to ${FORMAT_VERSION}: use the newer Retort that wrote it.`,
      );
    }
    if (kind === "header" || kind === "end") Object.assign(found, content);
  }
  return found;
}

async function requireEmpty(databases: Databases): Promise<void> {
  for (const db of SERVICES.map(databases.of)) {
    if ((await metaOf(db).findOne())?.restoring || !(await db.collection("commits").findOne())) continue;
    const other = databases.folder ? "RETORT_DATA_DIR to a new folder" : "RETORT_MONGODB_PREFIX to a new prefix";
    throw new SetupError(`${db.databaseName} holds a hub already, and a restore overwrites none. Set ${other}.`);
  }
  if (!databases.settings.kafkaBrokers) return;
  const [used] = await withRepairs(databases, ({ topicsInUse }) => topicsInUse());
  if (used)
    throw new SetupError(
      `${used} holds events that the backup may lack. Set a new RETORT_KAFKA_TOPIC_PREFIX, or delete the topics.`,
    );
}

async function copyIn(file: string, { of }: Databases, onProgress: (documents: number) => void): Promise<void> {
  let target: Collection | undefined;
  let [batch, bytes]: [Document[], number] = [[], 0];
  for await (const part of readArchive(file)) {
    if (part.kind === "document") batch.push(part.content);
    if (batch.length > 0 && (part.kind !== "document" || (bytes += part.bytes) > INSERT_BYTES)) {
      await target?.insertMany(batch);
      onProgress(batch.length);
      [batch, bytes] = [[], 0];
    }
    if (part.kind !== "collection") continue;
    target = of(part.content.service).collection(part.content.name);
    if (part.content.indexes.length > 0) await target.createIndexes(part.content.indexes);
  }
}

export async function restore(file: string): Promise<void> {
  const { taken, documents } = await inspect(file);
  await withDatabases({ stopped: true, fresh: true }, async (databases) => {
    await requireEmpty(databases);
    const all = SERVICES.map(databases.of);
    for (const db of all) {
      // No service starts on a database with this mark, and a second try may empty it.
      await metaOf(db).replaceOne({ _id: "format" }, { version: FORMAT_VERSION, restoring: true }, { upsert: true });
      for (const collection of await db.collections())
        if (collection.collectionName !== "meta") await collection.drop();
    }
    const bar = createProgressBar("Restoring {bar} {value} of {total} documents");
    bar.start(documents, 0);
    await copyIn(file, databases, (count) => bar.increment(count)).finally(() => bar.stop());
    // Generated credentials would replace those of the backup's admin at the next start.
    await databases.folder?.remember({ adminApiKey: "", adminPassword: "" });
    for (const db of all) await metaOf(db).updateOne({ _id: "format" }, { $unset: { restoring: true } });
    await projectAll(databases);
    console.log(`Restored the hub as it was at ${taken.toISOString()}.`);
  });
}

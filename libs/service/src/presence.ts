import { randomUUID } from "node:crypto";
import type { Running } from "@retort/event-store";
import type { Collection, Db } from "mongodb";

const BEAT_MS = 5000;
export const PRESENCE_MS = 3 * BEAT_MS;

function replicasOf(db: Db): Collection<{ _id: string; seen: Date }> {
  return db.collection("replicas", { writeConcern: { w: 1, journal: false } });
}

/** Says in the database that this replica runs, for the commands that must not run beside it. */
export async function staySeen(db: Db): Promise<Running> {
  const [replicas, _id] = [replicasOf(db), randomUUID()];
  await replicas.createIndexes([{ key: { seen: 1 }, expireAfterSeconds: 3600 }]);
  const beat = (): Promise<unknown> => replicas.updateOne({ _id }, { $currentDate: { seen: true } }, { upsert: true });
  await beat();
  const beating = setInterval(() => void beat().catch(() => undefined), BEAT_MS).unref();
  return {
    async stop() {
      clearInterval(beating);
      await replicas.deleteOne({ _id }).catch(() => undefined);
    },
  };
}

export async function isInUse(db: Db): Promise<boolean> {
  return (await replicasOf(db).findOne({ $expr: { $gt: ["$seen", { $subtract: ["$$NOW", PRESENCE_MS] }] } })) !== null;
}

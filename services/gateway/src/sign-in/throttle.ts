import type { Db } from "mongodb";
import { sha256 } from "../directory/credentials.js";

/** Counts attempts in the database, so that a limit holds over all replicas. */
export interface Throttle {
  /** Counts one more attempt under a name, and gives how many its window now has. */
  count: (name: string, windowMs: number) => Promise<number>;
  takeBack: (name: string) => Promise<unknown>;
}

export async function openThrottle(db: Db): Promise<Throttle> {
  const windows = db.collection<{ _id: string; attempts: number; ends: Date }>("throttle", {
    writeConcern: { w: 1, journal: false },
  });
  await windows.createIndexes([{ key: { ends: 1 }, expireAfterSeconds: 0 }]);
  return {
    async count(name, windowMs) {
      const open = { $gt: ["$ends", "$$NOW"] };
      const attempts = { $cond: [open, { $add: ["$attempts", 1] }, 1] };
      const ends = { $cond: [open, "$ends", { $add: ["$$NOW", windowMs] }] };
      const options = { upsert: true, returnDocument: "after" } as const;
      return (
        (await windows.findOneAndUpdate({ _id: sha256(name) }, [{ $set: { attempts, ends } }], options))?.attempts ?? 1
      );
    },
    takeBack: (name) => windows.updateOne({ _id: sha256(name) }, { $inc: { attempts: -1 } }),
  };
}

import { randomBytes } from "node:crypto";
import { describeLimit, type Limits, Refusal } from "@retort/contracts";
import { Binary, type Db } from "mongodb";

/** Holds uploads for five minutes, where every replica finds them. They are nobody's yet, so they are not events. */
export interface UploadCache<Contents> {
  put: (contents: Contents) => Promise<string>;
  get: (cache: string) => Promise<Contents | undefined>;
}

const LIFETIME_MS = 5 * 60_000;
const PIECE_BYTES = 4 * 1024 * 1024;

export async function openUploadCache<Contents>(db: Db, limits: Limits): Promise<UploadCache<Contents>> {
  const pieces = db.collection<{ cache: string; index: number; of: number; size: number; bytes: Binary; ends: Date }>(
    "uploads",
  );
  await pieces.createIndexes([
    { key: { cache: 1, index: 1 } },
    { key: { ends: 1 }, expireAfterSeconds: 0 },
    { key: { ends: 1, size: 1 } },
  ]);

  return {
    async put(contents) {
      const all = Buffer.from(JSON.stringify(contents));
      const [used] = await pieces
        .aggregate<{ size: number }>([
          { $match: { ends: { $gt: new Date() } } },
          { $group: { _id: null, size: { $sum: "$size" } } },
        ])
        .toArray();
      if ((used?.size ?? 0) + all.length > limits.uploadCacheBytes) {
        throw new Refusal(
          "TOO_MANY_REQUESTS",
          `The upload cache is full. ${describeLimit(limits, "uploadCacheBytes")}`,
        );
      }
      const [cache, ends, of] = [
        randomBytes(12).toString("hex"),
        new Date(Date.now() + LIFETIME_MS),
        Math.ceil(all.length / PIECE_BYTES),
      ];
      const slices = Array.from({ length: of }, (_, index) =>
        all.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES),
      );
      await pieces.insertMany(
        slices.map((slice, index) => ({ cache, index, of, size: slice.length, bytes: new Binary(slice), ends })),
      );
      return cache;
    },
    async get(cache) {
      // MongoDB removes expired documents only once a minute.
      const found = await pieces
        .find({ cache, ends: { $gt: new Date() } })
        .sort({ index: 1 })
        .toArray();
      if (found.length !== found[0]?.of) return undefined;
      return JSON.parse(Buffer.concat(found.map(({ bytes }) => bytes.value())).toString()) as Contents;
    },
  };
}

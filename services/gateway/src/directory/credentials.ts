import { createHash, randomBytes, randomUUID, scrypt, timingSafeEqual } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { Db } from "mongodb";

/** The hashes that events only point to. One that no event points to opens nothing. */
export interface Credentials {
  /** Gives the credential's ID. A key that is known already keeps the ID it has. */
  storeKey: (key: string) => Promise<string>;
  findKey: (key: string) => Promise<string | undefined>;
  storePassword: (password: string) => Promise<string>;
  /** Takes as long for a user who has no password, so that the time does not tell who exists. */
  matchesPassword: (credentialId: string | null | undefined, password: string) => Promise<boolean>;
}

interface CredentialDocument {
  _id: string;
  keyHash?: string;
  password?: { salt: string; cost: number; hash: string };
}

const COST = 2 ** 15;

export function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export function newSecret(): string {
  return randomBytes(30).toString("base64url");
}

function stretch(password: string, salt: string, cost: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N: cost, r: 8, p: 3, maxmem: 256 * cost * 8 };
    scrypt(password.normalize("NFKC"), salt, 32, options, (error, hash) => (error ? reject(error) : resolve(hash)));
  });
}

export async function openCredentials(db: Db): Promise<Credentials> {
  const collection = db.collection<CredentialDocument>("credentials");
  await collection.createIndexes([{ key: { keyHash: 1 }, unique: true, sparse: true }]);
  // Which credential a key is never changes. Whether it still opens anything is asked of the directory every time.
  const idsByHash = new LRUCache<string, string>({ max: 10_000 });

  return {
    async storeKey(key) {
      const _id = randomUUID();
      const before = await collection.findOneAndUpdate(
        { keyHash: sha256(key) },
        { $setOnInsert: { _id } },
        { upsert: true },
      );
      return before?._id ?? _id;
    },
    async findKey(key) {
      const keyHash = sha256(key);
      const id = idsByHash.get(keyHash) ?? (await collection.findOne({ keyHash }))?._id;
      idsByHash.set(keyHash, id);
      return id;
    },
    async storePassword(password) {
      const [_id, salt] = [randomUUID(), newSecret()];
      const hash = (await stretch(password, salt, COST)).toString("base64");
      await collection.insertOne({ _id, password: { salt, cost: COST, hash } });
      return _id;
    },
    async matchesPassword(credentialId, password) {
      const stored = (await collection.findOne({ _id: credentialId ?? "" }))?.password;
      const hash = await stretch(password, stored?.salt ?? "", stored?.cost ?? COST);
      return stored !== undefined && timingSafeEqual(hash, Buffer.from(stored.hash, "base64"));
    },
  };
}

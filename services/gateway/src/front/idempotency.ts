import { createCipheriv, createDecipheriv, createHash, createHmac, randomBytes } from "node:crypto";
import type { OutgoingHttpHeaders } from "node:http";
import { buffer } from "node:stream/consumers";
import { type Caller, quote, Refusal } from "@retort/contracts";
import { Answer, type Incoming } from "@retort/service";
import type { Db } from "mongodb";
import { sha256 } from "../directory/credentials.js";

/** Runs a request once for its key. The service is given `requestKey`, and with it knows a retry whose first answer was lost. */
export type Idempotency = (
  key: string,
  caller: Caller,
  incoming: Incoming,
  run: (requestKey: string) => Promise<Answer>,
) => Promise<Answer>;

interface Attempt {
  _id: string;
  fingerprint: string;
  began: Date;
  /** What the caller was allowed when the answer was given. */
  rights?: string;
  sealed?: string;
}

const KEPT_SECONDS = 24 * 60 * 60;

function fingerprintOf({ url, headers, body }: Incoming): string {
  const hash = createHash("sha256").update(`${url}\n`);
  // A client picks a new multipart boundary each time it sends the same form.
  const boundary = /boundary="?([^";]+)/i.exec(headers["content-type"] ?? "")?.[1];
  let from = 0;
  for (let at = boundary ? body.indexOf(boundary) : -1; boundary && at >= 0; at = body.indexOf(boundary, from)) {
    hash.update(body.subarray(from, at));
    from = at + boundary.length;
  }
  return hash.update(body.subarray(from)).digest("hex");
}

// An answer may hold a new API key, so it is stored under a cipher key that only the same request can derive.
function seal(cipherKey: Buffer, { status, headers }: Answer, body: Buffer): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", cipherKey, nonce);
  const text = Buffer.concat([
    cipher.update(JSON.stringify([status, headers, body.toString("base64")])),
    cipher.final(),
  ]);
  return Buffer.concat([nonce, cipher.getAuthTag(), text]).toString("base64");
}

function unseal(cipherKey: Buffer, sealed: string): Answer {
  const bytes = Buffer.from(sealed, "base64");
  const decipher = createDecipheriv("aes-256-gcm", cipherKey, bytes.subarray(0, 12)).setAuthTag(bytes.subarray(12, 28));
  const text = Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString();
  const [status, headers, body] = JSON.parse(text) as [number, OutgoingHttpHeaders, string];
  return new Answer(Buffer.from(body, "base64"), headers, status);
}

export async function openIdempotency(db: Db, secret: string): Promise<Idempotency> {
  const attempts = db.collection<Attempt>("idempotency");
  await attempts.createIndexes([{ key: { began: 1 }, expireAfterSeconds: KEPT_SECONDS }]);
  const running = new Map<string, Promise<unknown>>();
  const sign = (text: string): Buffer => createHmac("sha256", secret).update(text).digest();

  const once: Idempotency = async (key, caller, incoming, run) => {
    const request = `${caller.userId} ${key}`;
    // Mixed with the key, which is stored nowhere: a bare hash of the body would let a password in it be guessed.
    const [_id, fingerprint] = [sha256(request), sha256(`${request} ${fingerprintOf(incoming)}`)];
    const rights = sign(JSON.stringify([caller.permissions, caller.memberOf, caller.openProjects])).toString("hex");
    const first = await attempts.findOneAndUpdate(
      { _id },
      { $setOnInsert: { fingerprint, began: new Date() } },
      { upsert: true },
    );
    if (first && first.fingerprint !== fingerprint) {
      throw new Refusal(
        "IDEMPOTENCY_KEY_REUSED",
        `The Idempotency-Key ${quote(key)} was used for another request. Use a new one.`,
      );
    }
    // With other rights the service is asked again. It adds nothing, and shows only what may be seen now.
    if (first?.sealed && first.rights === rights) return unseal(sign(request), first.sealed);

    const release = (): Promise<unknown> => attempts.deleteOne({ _id, sealed: { $exists: false } });
    const answer = await run(fingerprint).catch(async (error: unknown) => {
      if (error instanceof Refusal && error.code !== "UNAVAILABLE") await release();
      throw error;
    });
    const { status = 200, body = "" } = answer;
    if (status >= 400 && status < 500) await release();
    if (status >= 400) return answer;
    const bytes = typeof body === "string" || Buffer.isBuffer(body) ? Buffer.from(body) : await buffer(body);
    await attempts.updateOne({ _id }, { $set: { rights, sealed: seal(sign(request), answer, bytes) } });
    return new Answer(bytes, answer.headers, status);
  };

  return async (key, caller, incoming, run) => {
    if (key.length > 255) throw new Refusal("BAD_REQUEST", "An Idempotency-Key has 255 characters at most.");
    const name = `${caller.userId} ${key}`;
    while (running.has(name)) await running.get(name);
    const result = once(key, caller, incoming, run);
    running.set(
      name,
      result.catch(() => undefined).then(() => running.delete(name)),
    );
    return result;
  };
}

import { createHmac } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { required, type Settings } from "@retort/service";
import { parse, serialize } from "cookie";
import type { Db } from "mongodb";
import { newSecret, sha256 } from "../directory/credentials.js";
import type { Directory, User } from "../directory/state.js";

export interface Session {
  user: User;
  csrfToken: string;
}

export interface Cookies {
  read: (headers: IncomingHttpHeaders, purpose: string) => string | undefined;
  write: (purpose: string, value: string, seconds: number) => string;
}

/** Browser sessions. The cookie is a random secret, of which the database has the hash. */
export interface Sessions {
  cookies: Cookies;
  isClaimed: (headers: IncomingHttpHeaders) => boolean;
  find: (headers: IncomingHttpHeaders, directory: Directory) => Promise<Session | undefined>;
  begin: (user: User) => Promise<Session & { cookie: string }>;
  /** Lets this one session outlive a change of password. */
  carryOver: (headers: IncomingHttpHeaders, passwordId: string) => Promise<unknown>;
  /** Gives the cookie that clears the browser's. */
  end: (headers: IncomingHttpHeaders) => Promise<string>;
}

const LIFETIME_SECONDS = 24 * 60 * 60;

export async function openSessions(db: Db, settings: Settings): Promise<Sessions> {
  const stored = db.collection<{ _id: string; userId: number; passwordId: string | null; ends: Date }>("sessions");
  await stored.createIndexes([{ key: { ends: 1 }, expireAfterSeconds: 0 }]);
  const sign = (text: string): string =>
    createHmac("sha256", required(settings, "serviceSecret")).update(text).digest("hex");
  const secure = settings.publicUrl?.startsWith("https:") ?? false;
  // Browsers keep cookies by host, not port, and two hubs may run side by side.
  const prefix = `${secure ? "__Host-" : ""}retort-${sign("cookie name").slice(0, 8)}`;
  const cookies: Cookies = {
    read: (headers, purpose) => parse(headers.cookie ?? "")[`${prefix}-${purpose}`] || undefined,
    write: (purpose, value, maxAge) =>
      serialize(`${prefix}-${purpose}`, value, { path: "/", httpOnly: true, sameSite: "lax", secure, maxAge }),
  };
  const idOf = (headers: IncomingHttpHeaders): string => sha256(cookies.read(headers, "session") ?? "");

  return {
    cookies,
    isClaimed: (headers) => cookies.read(headers, "session") !== undefined,
    async find(headers, { users }) {
      const session = await stored.findOne({ _id: idOf(headers), ends: { $gt: new Date() } });
      const user = session && users.get(session.userId);
      return user?.active && user.passwordId === session?.passwordId
        ? { user, csrfToken: sign(`csrf ${session._id}`) }
        : undefined;
    },
    async begin(user) {
      const secret = newSecret();
      const ends = new Date(Date.now() + LIFETIME_SECONDS * 1000);
      await stored.insertOne({ _id: sha256(secret), userId: user.userId, passwordId: user.passwordId, ends });
      return {
        user,
        csrfToken: sign(`csrf ${sha256(secret)}`),
        cookie: cookies.write("session", secret, LIFETIME_SECONDS),
      };
    },
    carryOver: (headers, passwordId) => stored.updateOne({ _id: idOf(headers) }, { $set: { passwordId } }),
    async end(headers) {
      await stored.deleteOne({ _id: idOf(headers) });
      return cookies.write("session", "", 0);
    },
  };
}

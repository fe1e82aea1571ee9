import type { IncomingHttpHeaders } from "node:http";
import { requirePermission } from "@retort/access";
import { type Caller, Refusal } from "@retort/contracts";
import type { Catalog } from "@retort/copies";
import { type Credentials, sha256 } from "../directory/credentials.js";
import { deactivated, type Identity, requireUser } from "../directory/decider.js";
import { type Directory, identityKey, type User } from "../directory/state.js";
import type { DirectoryStore } from "../directory/store.js";
import type { Providers } from "./providers.js";
import type { Sessions } from "./sessions.js";

interface Stores {
  directory: DirectoryStore;
  credentials: Credentials;
  sessions: Sessions;
  providers: Providers;
  catalog: () => Promise<Catalog>;
  /** Waits, briefly, until the other services know of a gateway commit. */
  spread: (position: number) => Promise<unknown>;
}

export interface Authentication {
  authenticate: (method: string, headers: IncomingHttpHeaders, domain: string | undefined) => Promise<Caller>;
  /** The user of a verified identity, created at its first visit. */
  admit: (identity: Identity) => Promise<User>;
}

export function openAuthentication({
  directory,
  credentials,
  sessions,
  providers,
  catalog,
  spread,
}: Stores): Authentication {
  async function byKey(secret: string): Promise<User> {
    const [credentialId, state] = await Promise.all([credentials.findKey(secret), directory.current()]);
    const key = state.keys.get(credentialId ?? "");
    if (!key) throw new Refusal("INVALID_CREDENTIALS", "The X-API-KEY is not a key of this hub, or has been revoked.");
    if (key.expiresAt && new Date(key.expiresAt) <= new Date()) {
      throw new Refusal("INVALID_CREDENTIALS", `The X-API-KEY expired at ${key.expiresAt}. Make a new one.`);
    }
    return requireUser(state, key.userId);
  }

  async function admit(identity: Identity): Promise<User> {
    const linked = (state: Directory): number | undefined =>
      state.idsByIdentity.get(identityKey(identity.domain, identity.subject));
    let state = await directory.current();
    if (!linked(state)) {
      const executed = await directory.execute({ actor: null }, { type: "AdmitIdentity", ...identity });
      await spread(executed.position);
      state = executed.state;
    }
    const user = requireUser(state, linked(state) ?? 0);
    if (!user.active) throw deactivated(user);
    return user;
  }

  async function byBearer(authorization: string, domain: string | undefined): Promise<User> {
    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (token) return admit(await providers.verify(token, domain));
    throw new Refusal(
      "INVALID_CREDENTIALS",
      'The Authorization header must be "Bearer <token>". An API key goes in X-API-KEY.',
    );
  }

  async function byCookie(method: string, headers: IncomingHttpHeaders): Promise<User> {
    const session = await sessions.find(headers, await directory.current());
    if (!session) throw new Refusal("INVALID_CREDENTIALS", "The session has ended. Sign in again.");
    const onlyReads = method === "GET" || method === "HEAD";
    if (onlyReads || sha256(String(headers["x-csrf-token"])) === sha256(session.csrfToken)) return session.user;
    throw new Refusal(
      "FORBIDDEN",
      "With a cookie, this needs the header X-CSRF-Token; GET /auth/session gives its value.",
    );
  }

  function identify(method: string, headers: IncomingHttpHeaders, domain: string | undefined): Promise<User> {
    if (headers["x-api-key"]) return byKey(String(headers["x-api-key"]));
    if (headers.authorization) return byBearer(headers.authorization, domain);
    if (sessions.isClaimed(headers)) return byCookie(method, headers);
    const message = "Send an API key in the X-API-KEY header, or a Bearer token in the Authorization header.";
    return Promise.reject(new Refusal("MISSING_CREDENTIALS", message));
  }

  return {
    admit,
    async authenticate(method, headers, domain) {
      const [user, { projects }] = await Promise.all([identify(method, headers, domain), catalog()]);
      if (!user.active) throw deactivated(user);
      const { userId, username, displayName, permissions, memberOf } = user;
      const openProjects = [...projects.values()].filter(({ open }) => open).map(({ projectId }) => projectId);
      const caller = { userId, username, displayName, permissions, memberOf, openProjects };
      if (headers["x-api-key"]) requirePermission(caller, "ACCESS_REST_API", "Using an API key");
      return caller;
    },
  };
}

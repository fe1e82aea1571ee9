import { fold, type PartOf, Refusal, routes, type Routes } from "@retort/contracts";
import { Answer, type Incoming, json, type Serve, type Settings } from "@retort/service";
import type { Credentials } from "../directory/credentials.js";
import { deactivated } from "../directory/decider.js";
import { type User, userNamed } from "../directory/state.js";
import type { DirectoryStore } from "../directory/store.js";
import { toMember } from "../directory/user-routes.js";
import type { Session, Sessions } from "./sessions.js";
import type { Throttle } from "./throttle.js";

interface Stores {
  directory: DirectoryStore;
  credentials: Credentials;
  sessions: Sessions;
  throttle: Throttle;
  settings: Settings;
}

const WINDOW_MINUTES = 10;

function toRecord({ user, csrfToken }: Session): PartOf<Routes["signIn"], "response"> {
  const { permissions, memberOf, passwordId } = user;
  return {
    ...toMember(user),
    permissions,
    member_of: memberOf,
    has_password: passwordId !== null,
    csrf_token: csrfToken,
  };
}

export function servePasswordSignIn(
  serve: Serve,
  { directory, credentials, sessions, throttle, settings }: Stores,
): void {
  /** There is no session yet whose token could be asked for, and another site could sign a browser in as someone else. */
  function requireOwnPage({ headers: { origin, host, "sec-fetch-site": site } }: Incoming): void {
    const own = site
      ? site === "same-origin"
      : !origin || origin === settings.publicUrl || origin.endsWith(`//${host ?? ""}`);
    if (!own) throw new Refusal("FORBIDDEN", "Signing in and out works only from the hub's own pages.");
  }

  /** An attempt is counted before it is checked, so that guesses sent all at once gain nothing. */
  async function check(username: string, password: string, { address }: Incoming): Promise<User | undefined> {
    const allowances = Object.entries({
      [`pair ${address} ${fold(username)}`]: 10,
      [`from ${address}`]: 100,
      [`for ${fold(username)}`]: 100,
    });
    for (const [name, allowed] of allowances) {
      if ((await throttle.count(name, WINDOW_MINUTES * 60_000)) <= allowed) continue;
      throw new Refusal("TOO_MANY_REQUESTS", `Too many wrong passwords. Try again in ${WINDOW_MINUTES} minutes.`);
    }
    const user = userNamed(await directory.current(), username);
    if (!(await credentials.matchesPassword(user?.passwordId, password))) return undefined;
    await Promise.all(allowances.map(([name]) => throttle.takeBack(name)));
    return user;
  }

  serve(routes.getSession, async ({ incoming }) => {
    const session = await sessions.find(incoming.headers, await directory.current());
    const domains = [...settings.authDomains].filter(([, { clientId }]) => clientId).map(([domain]) => domain);
    return { session: session ? toRecord(session) : null, domains };
  });

  serve(routes.signIn, async ({ body, incoming }) => {
    requireOwnPage(incoming);
    const user = await check(body.username, body.password, incoming);
    if (!user) throw new Refusal("INVALID_CREDENTIALS", "The username or the password is wrong.");
    if (!user.active) throw deactivated(user);
    const session = await sessions.begin(user);
    return json(toRecord(session), { "set-cookie": session.cookie });
  });

  serve(routes.signOut, async ({ incoming }) => {
    requireOwnPage(incoming);
    return new Answer(undefined, { "set-cookie": await sessions.end(incoming.headers) });
  });

  serve(routes.changePassword, async ({ caller, origin, body, incoming }) => {
    if (!(await check(caller.username, body.current_password, incoming))) {
      throw new Refusal("FORBIDDEN", "The current password is wrong.");
    }
    const passwordId = await credentials.storePassword(body.new_password);
    const { state } = await directory.execute(origin, { type: "ChangeUser", userId: caller.userId, passwordId });
    if (state.users.get(caller.userId)?.passwordId === passwordId)
      await sessions.carryOver(incoming.headers, passwordId);
    return undefined;
  });
}

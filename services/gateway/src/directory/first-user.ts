import type { GatewayEvent } from "@retort/contracts";
import type { EventLog, Origin } from "@retort/event-store";
import type { Settings } from "@retort/service";
import type { Credentials } from "./credentials.js";
import { DIRECTORY } from "./state.js";
import type { DirectoryStore } from "./store.js";

const FIRST_USER_ID = 1;
const KEY_SETTING = "RETORT_ADMIN_API_KEY";
const PASSWORD_SETTING = "RETORT_ADMIN_PASSWORD";

interface Stores {
  log: EventLog<GatewayEvent>;
  directory: DirectoryStore;
  credentials: Credentials;
}

/**
 * Creates `admin`, and gives it the key and password of the settings. Each value is applied once: a key that was revoked
 * stays revoked, a password that was changed stays changed, and a new value is how an operator gets back in.
 */
export async function ensureFirstUser({ log, directory, credentials }: Stores, settings: Settings): Promise<void> {
  const userId = FIRST_USER_ID;
  await directory.execute({ actor: null }, ({ users }) =>
    users.size > 0
      ? undefined
      : {
          type: "CreateUser",
          username: "admin",
          displayName: "Administrator",
          permissions: ["ACCESS_REST_API", "ADMIN"],
        },
  );
  const history = await log.load(DIRECTORY);
  const setBy = (setting: string): string[] =>
    history.flatMap(({ cause, events }) =>
      cause === setting ? events.flatMap((e) => ("credentialId" in e ? e.credentialId : [])) : [],
    );
  const origin = (cause: string, once: string): Origin => ({ actor: null, cause, once: `${cause} ${once}` });

  if (settings.adminApiKey) {
    const credentialId = await credentials.storeKey(settings.adminApiKey);
    const command = { type: "IssueKey", userId, name: KEY_SETTING, expiresAt: null, credentialId } as const;
    const { state } = await directory.execute(origin(KEY_SETTING, credentialId), command);
    const earlier = setBy(KEY_SETTING);
    for (const replaced of earlier.includes(credentialId) ? earlier.slice(0, earlier.indexOf(credentialId)) : earlier) {
      const key = state.keys.get(replaced);
      if (key) await directory.execute({ actor: null }, { type: "RevokeKey", tokenId: key.tokenId });
    }
  }

  const lastPassword = setBy(PASSWORD_SETTING).at(-1);
  if (
    settings.adminPassword &&
    !(lastPassword && (await credentials.matchesPassword(lastPassword, settings.adminPassword)))
  ) {
    const passwordId = await credentials.storePassword(settings.adminPassword);
    await directory.execute(origin(PASSWORD_SETTING, `after ${lastPassword ?? "none"}`), {
      type: "ChangeUser",
      userId,
      passwordId,
    });
  }
}

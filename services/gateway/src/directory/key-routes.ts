import { canManageKeysOf, requirePermission } from "@retort/access";
import { type Caller, fold, parseIsoDate, type PartOf, quote, Refusal, routes, type Routes } from "@retort/contracts";
import type { Serve } from "@retort/service";
import { type Credentials, newSecret } from "./credentials.js";
import { type ApiKey, type Directory, type User, userNamed } from "./state.js";
import type { DirectoryStore } from "./store.js";

function toRecord(key: ApiKey, { username }: User): PartOf<Routes["listTokens"], "response">[number] {
  const { tokenId, name, createdAt, expiresAt } = key;
  return { token_id: tokenId, name, username, create_date: createdAt.toISOString(), expires_at: expiresAt };
}

function ownerOf(directory: Directory, caller: Caller, username = caller.username): User {
  if (fold(username) !== fold(caller.username)) requirePermission(caller, "ADMIN", "Managing another user's keys");
  const owner = userNamed(directory, username);
  if (!owner) throw new Refusal("UNKNOWN_USER", `There is no user ${quote(username)}. GET /api/users lists them.`);
  return owner;
}

export function serveKeys(serve: Serve, directory: DirectoryStore, credentials: Credentials): void {
  serve(routes.listTokens, async ({ caller, query }) => {
    const state = await directory.current();
    const owner = ownerOf(state, caller, query.username);
    const keys = [...state.keys.values()].filter(({ userId }) => userId === owner.userId);
    return keys.sort((a, b) => a.tokenId - b.tokenId).map((key) => toRecord(key, owner));
  });

  serve(routes.createToken, async ({ caller, origin, body }) => {
    const owner = ownerOf(await directory.current(), caller, body.username);
    const expiry = body.expires_at ? parseIsoDate(body.expires_at) : undefined;
    if (expiry && expiry <= new Date()) {
      throw new Refusal("INVALID_BODY", `expires_at must be in the future, not ${quote(body.expires_at)}.`);
    }
    const token = `rt_${newSecret()}`;
    const credentialId = await credentials.storeKey(token);
    const { state } = await directory.execute(origin, {
      type: "IssueKey",
      userId: owner.userId,
      name: body.name?.trim() ?? "API key",
      expiresAt: expiry?.toISOString() ?? null,
      credentialId,
    });
    const key = state.keys.get(credentialId);
    if (key) return { ...toRecord(key, owner), token };
    throw new Refusal(
      "CONFLICT",
      "This request made a key before, which cannot be shown again. Revoke it and make another.",
    );
  });

  serve(routes.revokeToken, async ({ caller, origin, params: { token_id: tokenId } }) => {
    await directory.execute(origin, ({ keys }) => {
      const key = keys.find((candidate) => candidate.tokenId === tokenId);
      if (key && canManageKeysOf(caller, key.userId)) return { type: "RevokeKey", tokenId };
      throw new Refusal("NOT_FOUND", `There is no API key ${tokenId}. GET /api/tokens lists yours.`);
    });
    return undefined;
  });
}

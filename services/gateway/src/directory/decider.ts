import { isDeepStrictEqual } from "node:util";
import { fold, type GatewayEvent, type Permission, PERMISSIONS, quote, Refusal } from "@retort/contracts";
import { type Account, type Directory, identityKey, type User, userNamed } from "./state.js";

type AccountChanges = Partial<Omit<Account, "userId">> & { passwordId?: string };

export interface Identity {
  domain: string;
  subject: string;
  username: string;
  displayName: string;
}

export type DirectoryCommand =
  | ({ type: "CreateUser"; username: string } & AccountChanges)
  | ({ type: "ChangeUser"; userId: number } & AccountChanges)
  | { type: "AddMember" | "RemoveMember"; userId: number; projectId: number }
  | { type: "IssueKey"; userId: number; name: string; expiresAt: string | null; credentialId: string }
  | { type: "RevokeKey"; tokenId: number }
  | ({ type: "AdmitIdentity" } & Identity)
  | { type: "ProvideUsers"; chunk: string; usernames: string[] };

function inOrder(permissions: Permission[]): Permission[] {
  return PERMISSIONS.filter((permission) => permissions.includes(permission));
}

function isAdministrator({ active, permissions }: Account): boolean {
  return active && permissions.includes("ADMIN");
}

function requireFreeName(directory: Directory, username: string, userId?: number): void {
  const holder = userNamed(directory, username);
  if (!holder || holder.userId === userId) return;
  throw new Refusal("ALREADY_EXISTS", `The username ${quote(holder.username)} is taken. Choose another.`);
}

function created(userId: number, username: string, changes: AccountChanges): GatewayEvent {
  const { displayName = username, permissions = ["ACCESS_REST_API"], active = true } = changes;
  const names = { username: username.trim(), displayName: displayName.trim() };
  return { type: "UserCreated", userId, ...names, permissions: inOrder(permissions), active };
}

function passwordSet(userId: number, { passwordId }: AccountChanges): GatewayEvent[] {
  return passwordId ? [{ type: "PasswordSet", userId, credentialId: passwordId }] : [];
}

export function requireUser(directory: Directory, userId: number): User {
  const user = directory.users.get(userId);
  if (!user) throw new Refusal("NOT_FOUND", `There is no user ${userId}. GET /api/users lists them.`);
  return user;
}

function changed(directory: Directory, userId: number, changes: AccountChanges): GatewayEvent[] {
  const { memberOf, passwordId, linked, ...before } = requireUser(directory, userId);
  const after: Account = {
    userId,
    username: changes.username?.trim() ?? before.username,
    displayName: changes.displayName?.trim() ?? before.displayName,
    permissions: inOrder(changes.permissions ?? before.permissions),
    active: changes.active ?? before.active,
  };
  requireFreeName(directory, after.username, userId);
  if (isAdministrator(before) && !isAdministrator(after) && directory.users.count(isAdministrator) === 1) {
    throw new Refusal("CONFLICT", `${before.username} is the last administrator. Give ADMIN to another user first.`);
  }
  return isDeepStrictEqual(before, after) ? [] : [{ type: "UserChanged", ...after }];
}

/** Anyone may pick a name at some providers, so a name alone opens only an account that nobody could enter before. */
function admitted(directory: Directory, { domain, subject, username, displayName }: Identity): GatewayEvent[] {
  if (directory.idsByIdentity.has(identityKey(domain, subject))) return [];
  const user = userNamed(directory, username);
  const userId = user?.userId ?? directory.users.size + 1;
  const link: GatewayEvent = { type: "IdentityLinked", userId, domain, subject };
  if (!user) return [created(userId, username, { displayName }), link];
  const canSignIn = user.linked || user.passwordId !== null || directory.keys.some((key) => key.userId === userId);
  if (canSignIn || user.permissions.includes("ADMIN")) {
    const why = `The username ${quote(username)} belongs to an account that signs in another way.`;
    throw new Refusal("INVALID_CREDENTIALS", `${why} An administrator can rename that account.`);
  }
  if (!user.active) throw deactivated(user);
  return [link, ...(user.displayName === user.username ? changed(directory, userId, { displayName }) : [])];
}

export function deactivated({ username }: User): Refusal {
  return new Refusal(
    "INVALID_CREDENTIALS",
    `The account ${quote(username)} is deactivated. An administrator can activate it.`,
  );
}

export function decide(command: DirectoryCommand, directory: Directory): GatewayEvent[] {
  const nextUserId = directory.users.size + 1;
  switch (command.type) {
    case "CreateUser":
      requireFreeName(directory, command.username);
      return [created(nextUserId, command.username, command), ...passwordSet(nextUserId, command)];
    case "ChangeUser":
      return [...changed(directory, command.userId, command), ...passwordSet(command.userId, command)];
    case "AddMember":
    case "RemoveMember": {
      const { userId, projectId } = command;
      const adding = command.type === "AddMember";
      if (requireUser(directory, userId).memberOf.includes(projectId) === adding) return [];
      return [{ type: adding ? "MemberAdded" : "MemberRemoved", userId, projectId }];
    }
    case "IssueKey":
      return [{ ...command, type: "KeyIssued", tokenId: directory.lastTokenId + 1 }];
    case "RevokeKey":
      return directory.keys.some(({ tokenId }) => tokenId === command.tokenId)
        ? [{ ...command, type: "KeyRevoked" }]
        : [];
    case "AdmitIdentity":
      return admitted(directory, command);
    case "ProvideUsers": {
      const unknown = command.usernames.filter((username) => !userNamed(directory, username));
      const distinct = unknown.filter(
        (name, index) => unknown.findIndex((other) => fold(other) === fold(name)) === index,
      );
      const users = distinct.map((username, index) => created(nextUserId + index, username, { active: false }));
      return [...users, { type: "UsersProvided", chunk: command.chunk }];
    }
  }
}

import { fold, type GatewayEvent, type Permission } from "@retort/contracts";
import type { Evolution } from "@retort/event-store";
import { Map } from "immutable";

export interface Account {
  userId: number;
  username: string;
  displayName: string;
  permissions: Permission[];
  active: boolean;
}

export interface User extends Account {
  memberOf: number[];
  passwordId: string | null;
  linked: boolean;
}

export interface ApiKey {
  tokenId: number;
  userId: number;
  name: string;
  createdAt: Date;
  expiresAt: string | null;
  credentialId: string;
}

/**
 * Users, memberships and keys are one stream. That makes usernames unique without a read model, and lets each request see
 * a revocation at the price of one query for the stream's newer commits.
 */
export interface Directory {
  users: Map<number, User>;
  idsByName: Map<string, number>;
  idsByIdentity: Map<string, number>;
  /** The keys that are not revoked, by credential. */
  keys: Map<string, ApiKey>;
  lastTokenId: number;
}

export const DIRECTORY = "directory";

export function identityKey(domain: string, subject: string): string {
  return `${domain} ${subject}`;
}

export function userNamed(directory: Directory, username: string): User | undefined {
  return directory.users.get(directory.idsByName.get(fold(username)) ?? 0);
}

function updateUser(directory: Directory, userId: number, change: (user: User) => Partial<User>): Directory {
  const user = directory.users.get(userId);
  return user ? { ...directory, users: directory.users.set(userId, { ...user, ...change(user) }) } : directory;
}

export const directoryEvolution: Evolution<Directory, GatewayEvent> = {
  initial: { users: Map(), idsByName: Map(), idsByIdentity: Map(), keys: Map(), lastTokenId: 0 },
  evolve(directory, event, { time }) {
    switch (event.type) {
      case "UserCreated":
      case "UserChanged": {
        const { type, ...account } = event;
        const before = directory.users.get(account.userId);
        const user = { memberOf: [], passwordId: null, linked: false, ...before, ...account };
        const idsByName = directory.idsByName
          .delete(fold(before?.username ?? ""))
          .set(fold(user.username), user.userId);
        return { ...directory, users: directory.users.set(user.userId, user), idsByName };
      }
      case "PasswordSet":
        return updateUser(directory, event.userId, () => ({ passwordId: event.credentialId }));
      case "IdentityLinked": {
        const idsByIdentity = directory.idsByIdentity.set(identityKey(event.domain, event.subject), event.userId);
        return updateUser({ ...directory, idsByIdentity }, event.userId, () => ({ linked: true }));
      }
      case "MemberAdded":
        return updateUser(directory, event.userId, ({ memberOf }) => ({ memberOf: [...memberOf, event.projectId] }));
      case "MemberRemoved":
        return updateUser(directory, event.userId, ({ memberOf }) => ({
          memberOf: memberOf.filter((projectId) => projectId !== event.projectId),
        }));
      case "KeyIssued": {
        const { type, ...key } = event;
        const keys = directory.keys.set(key.credentialId, { ...key, createdAt: time });
        return { ...directory, keys, lastTokenId: key.tokenId };
      }
      case "KeyRevoked":
        return { ...directory, keys: directory.keys.filter(({ tokenId }) => tokenId !== event.tokenId) };
      case "UsersProvided":
        return directory;
    }
  },
};

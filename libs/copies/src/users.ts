import { fold } from "@retort/contracts";
import { type Checkpoints, foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Db } from "mongodb";
import { mirror } from "./mirror.js";

export interface KnownUser {
  userId: number;
  username: string;
  displayName: string;
}

export interface Users {
  all: KnownUser[];
  byId: ReadonlyMap<number, KnownUser>;
  named: (username: string) => KnownUser | undefined;
}

export interface UserCopy {
  projection: Projection;
  at: (checkpoints: Checkpoints) => Promise<Users>;
}

export function arrangeUsers(all: KnownUser[]): Users {
  const byName = new Map(all.map((user) => [fold(user.username), user]));
  return {
    all,
    byId: new Map(all.map((user) => [user.userId, user])),
    named: (username) => byName.get(fold(username)),
  };
}

/** The names of the gateway's users. */
export async function openUserCopy(db: Db): Promise<UserCopy> {
  const collection = await openReadModel<Stored<KnownUser>>(db, "users", [{ key: { "seen.gateway": 1 } }]);
  return {
    at: mirror(collection, "gateway", arrangeUsers),
    projection: foldProjection({
      source: "gateway",
      collection,
      keyOf: (event) => ("username" in event ? String(event.userId) : undefined),
      evolve: (user, event) =>
        "username" in event ? { userId: event.userId, username: event.username, displayName: event.displayName } : user,
    }),
  };
}

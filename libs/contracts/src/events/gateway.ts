import Type from "typebox";
import { Chunk, type EventsOf, Flag, Id, Nullable, Permissions, Text } from "./shapes.js";

const user = { userId: Id, username: Text, displayName: Text, permissions: Permissions, active: Flag };

/** A `credentialId` points into the gateway's own database. No hash of a password or key is ever part of an event. */
export const gatewayEvents = {
  UserCreated: Type.Object(user),
  UserChanged: Type.Object(user),
  PasswordSet: Type.Object({ userId: Id, credentialId: Text }),
  IdentityLinked: Type.Object({ userId: Id, domain: Text, subject: Text }),
  MemberAdded: Type.Object({ userId: Id, projectId: Id }),
  MemberRemoved: Type.Object({ userId: Id, projectId: Id }),
  KeyIssued: Type.Object({ tokenId: Id, userId: Id, name: Text, expiresAt: Nullable(Text), credentialId: Text }),
  KeyRevoked: Type.Object({ tokenId: Id }),
  UsersProvided: Type.Object({ chunk: Chunk }),
};

export type GatewayEvent = EventsOf<typeof gatewayEvents>;

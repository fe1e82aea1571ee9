import Type from "typebox";
import { PERMISSIONS } from "../caller.js";
import type { Route } from "./route.js";
import { Id, Name, Nullable, projectParams, Strict, Text, Timestamp } from "./shapes.js";

const Permissions = Type.Array(Type.Enum(PERMISSIONS), { maxItems: 20 });
export const Password = Type.String({ minLength: 8, maxLength: 1024, format: "password" });

const person = { user_id: Id(), username: Text, displayName: Text };
const User = Type.Object({ ...person, permissions: Permissions, active: Type.Boolean() }, { title: "User" });
const Member = Type.Object(person, { title: "Member" });

const token = { token_id: Id(), name: Text, username: Text, create_date: Timestamp, expires_at: Nullable(Timestamp) };

const userOptions = {
  displayName: Type.Optional(Name("The username unless given")),
  password: Type.Optional(Password),
  permissions: Type.Optional(Permissions),
  active: Type.Optional(Type.Boolean()),
};

const users = { service: "gateway", group: "Users", permission: "ADMIN" } as const;
const keys = { service: "gateway", group: "API keys", permission: "ACCESS_REST_API" } as const;
const membership = {
  service: "gateway",
  group: "Projects",
  path: "/api/projects/:project_id/members/:username",
  permission: "ADMIN",
  params: Type.Object({ ...projectParams.properties, username: Text }),
} as const;

export const accountRoutes = {
  getUser: {
    method: "GET",
    path: "/api/user",
    service: "gateway",
    group: "Users",
    summary: "Say who the caller is",
    response: Type.Object({ user_id: Id(), displayName: Text }),
  },
  listUsers: { ...users, method: "GET", path: "/api/users", summary: "List the users", response: Type.Array(User) },
  createUser: {
    ...users,
    method: "POST",
    path: "/api/users",
    summary: "Create a user",
    body: Strict({ username: Name(), ...userOptions }),
    status: 201,
    response: User,
  },
  changeUser: {
    ...users,
    method: "PATCH",
    path: "/api/users/:user_id",
    summary: "Change a user",
    params: Type.Object({ user_id: Id() }),
    body: Strict({ username: Type.Optional(Name()), ...userOptions }),
    response: User,
  },
  listTokens: {
    ...keys,
    method: "GET",
    path: "/api/tokens",
    summary: "List the caller's API keys",
    query: Type.Object({ username: Type.Optional(Name("Another user's keys; for administrators")) }),
    response: Type.Array(Type.Object(token, { title: "Token" })),
  },
  createToken: {
    ...keys,
    method: "POST",
    path: "/api/tokens",
    summary: "Create an API key",
    body: Strict({
      name: Type.Optional(Name("What the key is for")),
      expires_at: Type.Optional(Nullable(Timestamp)),
      username: Type.Optional(Name("Make the key for another user; for administrators")),
    }),
    status: 201,
    response: Type.Object({ ...token, token: Type.String({ description: "The key. It is shown this once." }) }),
  },
  revokeToken: {
    ...keys,
    method: "DELETE",
    path: "/api/tokens/:token_id",
    summary: "Revoke an API key",
    params: Type.Object({ token_id: Id() }),
    status: 204,
  },
  listMembers: {
    method: "GET",
    path: "/api/projects/:project_id/members",
    service: "gateway",
    group: "Projects",
    summary: "List a project's members",
    params: projectParams,
    response: Type.Array(Member),
  },
  addMember: { ...membership, method: "PUT", summary: "Make a user a member", response: Member },
  removeMember: { ...membership, method: "DELETE", summary: "End a membership", status: 204 },
} satisfies Record<string, Route>;

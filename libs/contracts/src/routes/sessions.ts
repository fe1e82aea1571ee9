import Type from "typebox";
import { PERMISSIONS } from "../caller.js";
import { Password } from "./accounts.js";
import type { Route } from "./route.js";
import { Id, Name, Nullable, Strict, Text } from "./shapes.js";

const Session = Type.Object(
  {
    user_id: Id(),
    username: Text,
    displayName: Text,
    permissions: Type.Array(Type.Enum(PERMISSIONS)),
    member_of: Type.Array(Id(), { description: "Project IDs" }),
    has_password: Type.Boolean(),
    csrf_token: Type.String({ description: "Send it as `X-CSRF-Token` with every request that is not a GET" }),
  },
  { title: "Session" },
);

const Secret = Type.String({ maxLength: 1024, format: "password" });
const common = { service: "gateway", group: "Browser sign-in", anonymous: true } as const;
const openId = { ...common, method: "GET", params: Type.Object({ domain: Text }), status: 302 } as const;

export const sessionRoutes = {
  getSession: {
    ...common,
    method: "GET",
    path: "/auth/session",
    summary: "Say who is signed in by cookie, and where one can sign in",
    response: Type.Object({ session: Nullable(Session), domains: Type.Array(Text) }),
  },
  signIn: {
    ...common,
    method: "POST",
    path: "/auth/session",
    summary: "Sign in with a password",
    body: Strict({ username: Name(), password: Secret }),
    response: Session,
  },
  signOut: { ...common, method: "DELETE", path: "/auth/session", summary: "Sign out", status: 204 },
  startOpenIdSignIn: {
    ...openId,
    path: "/auth/oidc/:domain",
    summary: "Go to an identity provider to sign in",
    query: Type.Object({
      next: Type.Optional(Type.String({ maxLength: 2500, description: "The page to come back to" })),
    }),
  },
  finishOpenIdSignIn: {
    ...openId,
    path: "/auth/oidc/:domain/callback",
    summary: "Come back from an identity provider",
    query: Type.Object({}, { additionalProperties: true }),
  },
  changePassword: {
    method: "POST",
    path: "/api/user/password",
    service: "gateway",
    group: "Users",
    summary: "Change the caller's password, which ends their other browser sessions",
    body: Strict({ current_password: Secret, new_password: Password }),
    status: 204,
  },
} satisfies Record<string, Route>;

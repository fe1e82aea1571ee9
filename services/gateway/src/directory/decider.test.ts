import { describe, test } from "@jest/globals";
import { specify } from "@retort/testing";
import { decide } from "./decider.js";
import { directoryEvolution } from "./state.js";

const given = specify(directoryEvolution, decide);
const user = (userId, username, more = {}) => ({
  type: "UserCreated",
  userId,
  username,
  displayName: username,
  permissions: ["ACCESS_REST_API"],
  active: true,
  ...more,
});
const admin = user(1, "admin", { permissions: ["ADMIN"] });

test("usernames are unique whatever their case", () =>
  given(admin).when({ type: "CreateUser", username: " ADMIN" }).thenRefused("ALREADY_EXISTS"));

test("a rename frees the old name", () =>
  given(admin, { ...admin, type: "UserChanged", username: "root" })
    .when({ type: "CreateUser", username: "admin" })
    .thenExactly(user(2, "admin")));

test.each([{ active: false }, { permissions: [] }])("the last administrator cannot be given %j", (changes) =>
  given(admin, user(2, "b"))
    .when({ type: "ChangeUser", userId: 1, ...changes })
    .thenRefused("CONFLICT"),
);

test("an import's users are created once, deactivated", () =>
  given(admin)
    .when({ type: "ProvideUsers", chunk: "c", usernames: ["new", "Admin", "NEW"] })
    .thenExactly(user(2, "new", { active: false }), { type: "UsersProvided", chunk: "c" }));

describe("an identity from a provider", () => {
  const arrives = { type: "AdmitIdentity", domain: "corp", subject: "s", username: "b", displayName: "b" };
  const link = { type: "IdentityLinked", userId: 2, domain: "corp", subject: "s" };

  test("gets a new user", () => given(admin).when(arrives).thenExactly(user(2, "b"), link));
  test("takes over an account that nobody could enter", () =>
    given(admin, user(2, "b")).when(arrives).thenExactly(link));
  test.each([
    ["has a password", [user(2, "b"), { type: "PasswordSet", userId: 2, credentialId: "p" }]],
    [
      "has a key",
      [user(2, "b"), { type: "KeyIssued", tokenId: 1, userId: 2, name: "", expiresAt: null, credentialId: "k" }],
    ],
    ["belongs to another identity", [user(2, "b"), { ...link, domain: "other" }]],
    ["is an administrator", [user(2, "b", { permissions: ["ADMIN"] })]],
    ["is deactivated", [user(2, "b", { active: false })]],
  ])("cannot take one that %s", (_why, history) =>
    given(admin, ...history)
      .when(arrives)
      .thenRefused("INVALID_CREDENTIALS"),
  );
});

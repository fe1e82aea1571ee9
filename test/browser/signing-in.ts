import { expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { connect } from "../support/client.js";
import { adminOf, unique } from "../support/lab.js";
import { button, expectAccessible, field, MARKUP, PASSWORD, see, type Stage } from "./stage.js";

async function signIn(page: Page, username: string, password: string) {
  await field(page, "Username").fill(username);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
}

async function signInAtProvider(page: Page, username: string) {
  await page.getByRole("link", { name: "Continue with corp" }).click();
  await page.waitForURL(/\/interaction\//);
  await field(page, "Username").fill(username);
  await page.keyboard.press("Enter");
}

export function signingIn(stage: Stage) {
  test("a link survives a wrong password and then the right one; signing out ends the session", async () => {
    const lab = await stage.newLab();
    const { id } = await lab.create("CCO");
    const link = `/compounds/find/${id}#attachment-1`;
    const page = await stage.open(link);
    stage.expectRefusals(401);
    await signIn(page, lab.chemist.username, "not the password");
    await see(page, "The username or the password is wrong.");
    await expectAccessible(page);
    await signIn(page, lab.chemist.username, PASSWORD);
    await page.getByRole("heading", { name: id }).waitFor();
    expect(page.url()).toBe(stage.hub.url + link);

    const [cookie, ...others] = await page.context().cookies();
    expect([cookie, others]).toMatchObject([{ httpOnly: true, sameSite: "Lax" }, []]);
    const withCookie = connect(stage.hub.url, { cookie: `${cookie.name}=${cookie.value}` });
    const tag = (headers = {}) => withCookie.try.post(`/api/tags/${id}`, { command: "Add", tags: ["a"] }, headers);
    expect((await tag()).status).toBe(403);
    expect((await tag({ "x-csrf-token": "wrong" })).status).toBe(403);
    expect((await lab.read(id)).tags).toEqual([]);
    expect((await tag({ "x-csrf-token": (await withCookie.get("/auth/session")).session.csrf_token })).status).toBe(
      200,
    );

    await button(page, lab.chemist.displayName).click();
    await button(page, "Sign out").click();
    await button(page, "Sign in").waitFor();
    expect((await withCookie.try.get("/api/user")).status).toBe(401);
  });

  test("sign-in leads nowhere but to the hub, and no other site can post it", async () => {
    const user = await stage.newUser();
    const elsewhere = `/.//${new URL(stage.provider.settings.issuer).host}/`;
    const page = await stage.open(`/sign-in?next=${encodeURIComponent(elsewhere)}`, user);
    await see(page, "No projects yet");
    expect(page.url()).toBe(`${stage.hub.url}/`);
    const credentials = { username: user.username, password: PASSWORD };
    expect(
      (await connect(stage.hub.url).try.post("/auth/session", credentials, { "sec-fetch-site": "cross-site" })).status,
    ).toBe(403);
  });

  test("after ten wrong passwords even the right one must wait", async () => {
    const { username } = await stage.newUser();
    const guess = () => connect(stage.hub.url).try.post("/auth/session", { username, password: "wrong" });
    expect((await Promise.all(Array.from({ length: 10 }, guess))).map(({ status }) => status)).toEqual(
      Array(10).fill(401),
    );
    const page = await stage.open("/");
    stage.expectRefusals(429);
    await signIn(page, username, PASSWORD);
    await see(page, "Too many wrong passwords");
  });

  test.each([
    ["short", "/compounds?view=table"],
    ["long", `/compounds?tags=${"x".repeat(150)}${"&status=Draft".repeat(250)}`],
  ])("a %s link survives OpenID Connect", async (_, link) => {
    const username = unique("federated");
    stage.provider.enrol({ sub: username, preferred_username: username, name: MARKUP });
    const page = await stage.open(link);
    const asked = page.waitForRequest((request) => request.url().startsWith(stage.provider.settings.issuer));
    await signInAtProvider(page, username);
    expect(new URL((await asked).url()).searchParams.get("code_challenge_method")).toBe("S256");
    await button(page, MARKUP).waitFor();
    expect(page.url()).toBe(stage.hub.url + link);
  });

  test("the provider cannot sign anyone in to an account that has a password", async () => {
    stage.provider.enrol({ sub: unique("sub"), preferred_username: "admin", name: "Someone else" });
    const page = await stage.open("/import");
    await signInAtProvider(page, "admin");
    await see(page, "that account cannot be used here");
    expect(new URL(page.url()).searchParams.get("next")).toBe("/import");
  });

  test("the corner menu makes and revokes a key, and changes the password", async () => {
    const user = await stage.newUser();
    const page = await stage.open("/", user);
    await button(page, user.displayName).click();
    await button(page, "API keys").click();
    await field(page, "Name").fill(MARKUP);
    await button(page, "Create key").click();
    const script = connect(stage.hub.url, { "x-api-key": await page.getByLabel("Your new key").inputValue() });
    expect((await script.get("/api/user")).user_id).toBe(user.user_id);
    await expectAccessible(page);
    const row = page.getByRole("row").filter({ hasText: MARKUP });
    await button(row, "Revoke").click();
    await button(row, "Revoke for good").click();
    await row.waitFor({ state: "detached" });
    expect((await script.try.get("/api/user")).status).toBe(401);

    await page.keyboard.press("Escape");
    await button(page, user.displayName).click();
    await button(page, "Change password").click();
    await page.getByLabel("Current password").fill(PASSWORD);
    for (const input of await page.getByLabel("New password").all()) await input.fill("battery staple");
    await page.keyboard.press("Enter");
    await see(page, "Your password is changed");
    const attempt = (password: string) =>
      connect(stage.hub.url).try.post("/auth/session", { username: user.username, password });
    expect([(await attempt(PASSWORD)).status, (await attempt("battery staple")).status]).toEqual([401, 200]);
  });

  test("a session that ends leads back to sign-in", async () => {
    const user = await stage.newUser();
    const page = await stage.open("/", user);
    await button(page, user.displayName).click();
    stage.expectRefusals(401);
    await adminOf(stage.hub).patch(`/api/users/${user.user_id}`, { active: false });
    await button(page, "API keys").click();
    await button(page, "Sign in").waitFor();
  });
}

import { describe, expect, test } from "@jest/globals";
import { eventually } from "@retort/testing";
import { SignJWT, UnsecuredJWT } from "jose";
import { connect, expectRefusal, pluck } from "../support/client.js";
import { createUser, unique, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

const named = (username = unique("visitor")) => ({ sub: unique("sub"), preferred_username: username, name: "Visitor" });

export function declareBearerTokens(hub: Context) {
  describe("Bearer tokens", () => {
    const lab = useLab(hub);
    const whoIs = (token: string, path = "/api/corp/user") =>
      connect(hub.url, { authorization: `Bearer ${token}` }).try.get(path);

    test("a token needs the domain's audience and issuer", async () => {
      const person = named();
      expectRefusal(await whoIs(await hub.corp.accessToken(person, "urn:another:api")), 401, "aud");
      const token = await hub.partner.accessToken(person);
      expectRefusal(await whoIs(token), 401);
      expect(pluck(await lab.admin.get("/api/users"), "username")).not.toContain(person.preferred_username);
      expect((await whoIs(token, "/api/partner/user")).status).toBe(200);
      expect((await whoIs(token, "/api/user")).status).toBe(200);
    });

    test.each([
      ["has expired", { exp: 1_000_000_000 }],
      ["has no expiry", { exp: undefined }],
      ["is not valid yet", { nbf: 9_000_000_000 }],
      ["has no audience", { aud: undefined }],
      ["has no issuer", { iss: undefined }],
      ["has no subject", { sub: undefined }],
    ])("a token that %s is 401", async (_fault, claims) => {
      const person = named();
      expect((await whoIs(await hub.corp.sign(person))).status).toBe(200);
      expectRefusal(await whoIs(await hub.corp.sign({ ...person, ...claims })), 401);
    });

    test("a token needs an asymmetric signature by its issuer's own key", async () => {
      const { issuer, audience, clientSecret } = hub.corp.settings;
      const claims = { ...named(), iss: issuer, aud: audience, exp: 9_000_000_000 };
      for (const token of [
        new UnsecuredJWT(claims).encode(),
        await new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(new Uint8Array(Buffer.from(clientSecret))),
        await new SignJWT(claims)
          .setProtectedHeader({ alg: "HS256", kid: hub.corp.keyId() })
          .sign(new Uint8Array(Buffer.from(hub.corp.publicKey()))),
        await hub.partner.sign(claims),
      ]) {
        expectRefusal(await whoIs(token), 401);
        expectRefusal(await whoIs(token, "/api/user"), 401);
      }
    });

    test("when the provider rotates its key, the new one is learnt and the old one is no longer believed", async () => {
      const person = named();
      const old = await hub.partner.accessToken(person);
      expect((await whoIs(old, "/api/partner/user")).status).toBe(200);
      hub.partner.rotateKey();
      const fresh = await hub.partner.accessToken(person);
      await eventually(async () => expect((await whoIs(fresh, "/api/partner/user")).status).toBe(200));
      expectRefusal(await whoIs(old, "/api/partner/user"), 401);
    });

    test("an account is tied to its domain and subject, not to its name", async () => {
      const person = named();
      const { user_id } = (await whoIs(await hub.corp.sign(person))).body;
      const renamed = { ...person, preferred_username: unique("renamed") };
      expect((await whoIs(await hub.corp.sign(renamed))).body.user_id).toBe(user_id);
      const elsewhere = await whoIs(await hub.partner.sign(renamed), "/api/partner/user");
      expect(elsewhere.status).toBe(200);
      expect(elsewhere.body.user_id).not.toBe(user_id);

      await lab.admin.patch(`/api/users/${user_id}`, { active: false });
      expectRefusal(await whoIs(await hub.corp.sign(person)), 401, "deactivated");
    });

    test("a token does not take over an administrator, or an account that can sign in", async () => {
      const create = (fields: object) => lab.admin.post("/api/users", { username: unique("taken"), ...fields });
      const linked = named();
      const { body } = await whoIs(await hub.corp.sign(linked));
      for (const { user_id, username } of [
        await create({ permissions: ["ADMIN"] }),
        await create({ password: "a long password" }),
        await createUser(hub, "with-key"),
        { ...body, username: linked.preferred_username },
      ]) {
        const reply = await whoIs(await hub.corp.sign(named(username)));
        expect([200, 401]).toContain(reply.status);
        expect(reply.body.user_id).not.toBe(user_id);
      }
    });

    test("an account made by an import is its owner's once an administrator activates it", async () => {
      const person = named();
      const owner = { owner_username: person.preferred_username, allow_user_provisioning: true };
      await lab.load([lab.row("A", "CCO", owner)], lab.admin);
      const token = await hub.corp.accessToken(person);
      expectRefusal(await whoIs(token), 401, "deactivated");
      const { user_id } = (await lab.admin.get("/api/users")).find((user) => user.username === owner.owner_username);
      await lab.admin.patch(`/api/users/${user_id}`, { active: true });
      expect((await whoIs(token)).body.user_id).toBe(user_id);
    });
  });
}

import { describe, expect, test } from "@jest/globals";
import { connect, expectRefusal, NO_SUCH_ID, pluck } from "../support/client.js";
import { createUser, unique, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

const PROTECTED_ROUTES = [
  ["GET", "/api/user"],
  ["GET", "/api/projects"],
  ["GET", "/api/hypotheses"],
  ["GET", "/api/designsets"],
  ["GET", "/api/compounds/public"],
  ["GET", "/api/compounds/export"],
  ["POST", `/api/compounds/${NO_SUCH_ID}/data`],
  ["POST", `/api/compounds/${NO_SUCH_ID}/additionalfield`],
  ["POST", `/api/compounds/${NO_SUCH_ID}/attach`],
  ["POST", `/api/compounds/internal/${NO_SUCH_ID}/attach`],
  ["POST", `/api/tags/${NO_SUCH_ID}`],
  ["POST", "/api/import/rawdata"],
  ["GET", "/api/import/rawdata/status/1"],
  ["GET", "/api/import/rawdata/errors/1"],
];

function newPerson() {
  const username = unique("visitor");
  return { sub: unique("subject"), preferred_username: username, name: `Visitor ${username}` };
}

export function declareAuthentication(target: Target) {
  describe("authentication", () => {
    const lab = useLab(target);
    const bearer = (token: string) => connect(target.url, { authorization: `Bearer ${token}` });

    test("GET /api/user says whose key it is", async () => {
      const reply = await lab.chemist.try.get("/api/user");
      expect(reply.status).toBe(200);
      expect(reply.headers.get("content-type")).toMatch(/^application\/json/);
      expect(reply.body).toEqual({ user_id: expect.any(Number), displayName: `The ${lab.chemist.username}` });
      expect(reply.body.user_id).toBe(lab.chemist.user_id);
    });

    test.each(PROTECTED_ROUTES)("%s %s is 400 without credentials and 401 with bad ones", async (method, path) => {
      const send = (headers = {}) => connect(target.url, headers).send(method, path);
      expectRefusal(await send(), 400, "X-API-KEY", "Authorization");
      expectRefusal(await send({ "x-api-key": "not-a-key" }), 401, "X-API-KEY");
      expectRefusal(await send({ authorization: "Bearer not.a.token" }), 401, "Bearer");
    });

    test.each([
      ["GET", "/api/nothing"],
      ["GET", "/api/user/nothing"],
      ["GET", "/api/no-such-domain/user"],
      ["DELETE", "/api/user"],
      ["PUT", "/api/projects"],
      ["GET", `/api/tags/${NO_SUCH_ID}`],
      ["GET", "/upload/api"],
    ])("%s %s is 404, with or without credentials", async (method, path) => {
      for (const client of [lab.chemist, connect(target.url), connect(target.url, { "x-api-key": "not-a-key" })]) {
        expectRefusal(await client.send(method, path), 404, path);
      }
    });

    test("a revoked key is 401", async () => {
      const { token, token_id } = await lab.chemist.post("/api/tokens", { name: "short-lived" });
      const script = connect(target.url, { "x-api-key": token });
      expect((await script.get("/api/user")).user_id).toBe(lab.chemist.user_id);
      await lab.chemist.delete(`/api/tokens/${token_id}`);
      expectRefusal(await script.try.get("/api/user"), 401);
    });

    test("a key needs ACCESS_REST_API", async () => {
      const user = await createUser(target, "demoted");
      await lab.admin.patch(`/api/users/${user.user_id}`, { permissions: [] });
      expectRefusal(await user.try.get("/api/user"), 403, "ACCESS_REST_API");
    });

    test("the first Bearer token creates its user, with no projects, and later ones find it", async () => {
      const person = newPerson();
      const path = `/api/${target.openId.domain}`;
      const first = bearer(await target.openId.accessToken(person));
      const user = await first.get(`${path}/user`);
      expect(user).toEqual({ user_id: expect.any(Number), displayName: person.name });
      expect(await first.get(`${path}/projects`, { myprojects: true })).toEqual([]);
      expect(await lab.admin.get("/api/users")).toContainEqual(
        expect.objectContaining({ ...user, username: person.preferred_username, permissions: ["ACCESS_REST_API"] }),
      );
      expect(await bearer(await target.openId.accessToken(person)).get("/api/user")).toEqual(user);
    });

    test("a Bearer token reads and writes as its user", async () => {
      const person = newPerson();
      const path = `/api/${target.openId.domain}`;
      const visitor = bearer(await target.openId.accessToken(person));
      await visitor.get(`${path}/user`);
      await lab.admin.put(`/api/projects/${lab.project_id}/members/${person.preferred_username}`);
      const { id } = await lab.create("CCO");
      await visitor.post(`${path}/tags/${id}`, { command: "Add", tags: ["by token"] });
      const { compounds } = await visitor.get(`${path}/compounds/export`, { registration_ids: id });
      expect(pluck(compounds, "tags")).toEqual([["by token"]]);
    });

    test("a token whose claims were changed is 401", async () => {
      const [header, claims, signature] = (await target.openId.accessToken(newPerson())).split(".");
      const changed = { ...JSON.parse(Buffer.from(claims, "base64url").toString()), sub: "another" };
      const token = [header, Buffer.from(JSON.stringify(changed)).toString("base64url"), signature].join(".");
      expectRefusal(await bearer(token).try.get(`/api/${target.openId.domain}/user`), 401);
    });
  });
}

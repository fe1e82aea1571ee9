import { describe, expect, test } from "@jest/globals";
import { eventually } from "@retort/testing";
import { A_UTC_DATE, connect, expectRefusal, pluck } from "../support/client.js";
import { createProject, createUser, unique, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

export function declareAccounts(hub: Context) {
  describe("users, keys and members", () => {
    const lab = useLab(hub);
    const withKey = (token: string) => connect(hub.url, { "x-api-key": token });

    test("a new user has the defaults, and its password is never given back", async () => {
      const username = unique("new");
      const reply = await lab.admin.try.post("/api/users", { username, password: "a long password" });
      const user = { username, displayName: username, permissions: ["ACCESS_REST_API"], active: true };
      expect([reply.status, reply.body]).toEqual([201, { ...user, user_id: expect.any(Number) }]);
      expect(await lab.admin.get("/api/users")).toContainEqual(reply.body);
    });

    test("PATCH changes the given keys alone", async () => {
      const user = await createUser(hub, "changing");
      const path = `/api/users/${user.user_id}`;
      const changes = { username: unique("renamed"), permissions: ["ACCESS_REST_API", "IMPORT"] };
      expect(await lab.admin.patch(path, changes)).toMatchObject({ ...changes, displayName: user.displayName });
      await lab.admin.patch(path, { active: false });
      expectRefusal(await user.try.get("/api/user"), 401, "deactivated");
      await lab.admin.patch(path, { active: true, displayName: "Back again" });
      expect(await user.get("/api/user")).toEqual({ user_id: user.user_id, displayName: "Back again" });
    });

    test("a taken username and bad values are refused", async () => {
      const create = (fields: object) => lab.admin.try.post("/api/users", { username: unique("bad"), ...fields });
      expectRefusal(await create({ username: lab.chemist.username.toUpperCase() }), 409, /chemist-/i);
      expectRefusal(await create({ username: " " }), 400, "username");
      expectRefusal(await create({ permissions: ["ROOT"] }), 400, "permissions", "ROOT", "READ_ALL");
      const short = await create({ password: "hunter2" });
      expectRefusal(short, 400, "password", "8");
      expect(short.text).not.toContain("hunter2");
    });

    test("only an administrator manages users, projects, members, statuses and fields", async () => {
      const powerful = await createUser(hub, "powerful", "READ_ALL", "IMPORT");
      const project = `/api/projects/${lab.project_id}`;
      for (const { try: user } of [lab.chemist, powerful]) {
        for (const reply of [
          await user.get("/api/users"),
          await user.post("/api/users", { username: unique("user") }),
          await user.patch(`/api/users/${lab.chemist.user_id}`, { permissions: ["ADMIN"] }),
          await user.post("/api/tokens", { username: "admin" }),
          await user.get("/api/tokens", { username: "admin" }),
          await user.post("/api/projects", { key: unique("KEY") }),
          await user.patch(project, { open: true }),
          await user.put(`${project}/members/${powerful.username}`),
          await user.delete(`${project}/members/${lab.chemist.username}`),
          await user.post("/api/statuses", { label: unique("Status") }),
          await user.post("/api/fields", { name: unique("field"), type: "text" }),
        ]) {
          expectRefusal(reply, 403, "ADMIN");
        }
      }
    });

    test("a key is shown once, and is listed and revoked by its owner alone", async () => {
      const other = await createUser(hub, "other");
      const reply = await lab.chemist.try.post("/api/tokens", { name: "notebook" });
      expect(reply.status).toBe(201);
      const { token, ...listed } = reply.body;
      expect(listed).toMatchObject({ name: "notebook", create_date: A_UTC_DATE, expires_at: null });
      expect(await lab.chemist.get("/api/tokens")).toContainEqual(listed);
      expect(pluck(await other.get("/api/tokens"), "token_id")).not.toContain(listed.token_id);

      const path = `/api/tokens/${listed.token_id}`;
      expectRefusal(await other.try.delete(path), 404);
      expect((await withKey(token).get("/api/user")).user_id).toBe(lab.chemist.user_id);
      expect((await lab.chemist.try.delete(path)).status).toBe(204);
      expect(await lab.chemist.get("/api/tokens")).not.toContainEqual(listed);
      expectRefusal(await lab.chemist.try.delete(path), 404);
    });

    test("a key ends at expires_at, which must be a date to come", async () => {
      const create = (expires_at: string) => lab.chemist.try.post("/api/tokens", { expires_at });
      const { body: lasting } = await create("2999-01-01");
      expect(lasting.expires_at).toBe("2999-01-01T00:00:00.000Z");
      await withKey(lasting.token).get("/api/user");
      expectRefusal(await create("2001-01-01"), 400, "expires_at", "2001");
      expectRefusal(await create("soon"), 400, "expires_at", "soon", "ISO");
      const { body: brief } = await create(new Date(Date.now() + 1500).toISOString());
      await eventually(async () => expectRefusal(await withKey(brief.token).try.get("/api/user"), 401, "expired"));
    });

    test("members are added once, listed and removed", async () => {
      const { project_id } = await createProject(hub, []);
      const path = `/api/projects/${project_id}/members`;
      const { user_id, username, displayName } = lab.chemist;
      expectRefusal(await lab.chemist.try.get(path), 404);
      for (const name of [username, username.toUpperCase()]) await lab.admin.put(`${path}/${name}`);
      expect(await lab.chemist.get(path)).toEqual([{ user_id, username, displayName }]);
      expect((await lab.admin.try.delete(`${path}/${username}`)).status).toBe(204);
      expect(await lab.admin.get(path)).toEqual([]);
      expectRefusal(await lab.admin.try.put(`${path}/nobody`), 404, "nobody");
      expectRefusal(await lab.admin.try.put(`/api/projects/987654/members/${username}`), 404, "987654");
    });
  });
}

import { beforeAll, describe, expect, test } from "@jest/globals";
import { type Route, routes } from "@retort/contracts";
import { readWorkbook } from "../api/files.js";
import { connect, expectRefusal, type Reply } from "../support/client.js";
import { awaitImport, openLab, type RunningHub } from "../support/lab.js";
import { PROBES, type Rule } from "./probes.js";
import { buildWorld, type Place, PLACES, RIGHTS, rightsOf, type Role, type World } from "./world.js";

const ROLES = Object.keys(RIGHTS) as Role[];
const ABOUT_NO_RECORD = ["admin", "any user", "nobody", "anonymous"];

function expectedOf(rule: Rule, role: Role, place: Place) {
  const [verb, noun] = rule.split(" ");
  const rights = rightsOf(role, place);
  if (rule === "read internal") return rights.compound === "write" ? "allowed" : 404;
  if (rule === "import") return rights.project === "write" ? "allowed" : "refused";
  if (rule === "own") return role === "author" || role === "admin" ? "allowed" : 404;
  if (rule === "admin") return role === "admin" ? "allowed" : 403;
  if (rule === "nobody") return 403;
  if (verb === "list") return rights[noun] === "none" ? "not shown" : "allowed";
  if (verb === "read") return rights[noun] === "none" ? 404 : "allowed";
  return verb === "write" ? { none: 404, read: 403, write: "allowed" }[rights[noun]] : "allowed";
}

function forbiddenWords({ records }: World, role: Role, routeName: string) {
  return PLACES.flatMap((place) => {
    const [{ compound, project }, { words }] = [rightsOf(role, place), records[place]];
    const seesRemoval = routeName === "listChanges" && project !== "none";
    return [
      ...(compound === "none" ? [...words.compound, ...(seesRemoval ? [] : words.ids)] : []),
      ...(compound === "write" ? [] : words.internal),
      ...(project === "none" ? words.project : []),
    ];
  });
}

async function textOf({ headers, bytes, text }: Reply) {
  const isWorkbook = headers.get("content-type")?.includes("spreadsheet");
  return isWorkbook ? JSON.stringify(await readWorkbook(bytes)) : text;
}

export function declareAccessMatrix(hub: RunningHub) {
  describe("the access matrix", () => {
    let world: World;
    beforeAll(async () => {
      world = await buildWorld(hub);
      await world.users.admin.post("/api/fields", { name: "probe", type: "text" });
    });

    test("has an entry for every route, and for no other", () =>
      expect(Object.keys(PROBES).sort()).toEqual(Object.keys(routes).sort()));

    test.each(Object.entries<Route>(routes))("%s", async (name, { method, path, anonymous }) => {
      const bare = path.replace(/:\w+/g, "1");
      expect(PROBES[name][0][0] === "anonymous").toBe(anonymous === true);
      const nobody = await connect(hub.url).send(method, bare);
      if (anonymous)
        return expect(forbiddenWords(world, "outsider", name).filter((word) => nobody.text.includes(word))).toEqual([]);
      expectRefusal(nobody, 400, "X-API-KEY");
      for (const credentials of [{ "x-api-key": "wrong" }, { authorization: "Bearer a.b.c" }])
        expectRefusal(await connect(hub.url, credentials).send(method, bare), 401);

      for (const [rule, aim] of PROBES[name]) {
        for (const place of ABOUT_NO_RECORD.includes(rule) ? (["elsewhere"] as const) : PLACES) {
          for (const role of ROLES) {
            const caller = world.users[role];
            const { params = [], query, body, shows } = (await aim?.(world.records[place], world, caller)) ?? {};
            const sent = JSON.stringify([params, query, body instanceof FormData ? body.get("project_key") : body]);
            const left = [...params];
            const reply = await caller.send(
              method,
              path.replace(/:\w+/g, () => String(left.shift())),
              { query, body },
            );
            let text = await textOf(reply);
            let outcome = reply.status >= 300 ? reply.status : (shows?.(text) ?? true) ? "allowed" : "not shown";
            if (rule === "import") {
              const errors = reply.status === 200 ? (await awaitImport(caller, reply.body)).errors : [reply.body];
              [outcome, text] = [errors.length > 0 ? "refused" : "allowed", JSON.stringify(errors)];
            }
            // An analysis gives the key of the structure that it was sent.
            const own = name === "analyseStructure" ? world.records[place].compound.InChIKey : "";
            const leaked = forbiddenWords(world, role, name).filter(
              (word) => text.includes(word) && !(sent + own).includes(word),
            );
            expect({ rule, role, place, sent, outcome, leaked }).toEqual({
              ...{ rule, role, place, sent },
              ...{ outcome: expectedOf(rule, role, place), leaked: [] },
            });
          }
        }
      }
    });

    test("an error says the same of a hidden thing as of none, and suggests nothing hidden", async () => {
      const { member } = world.users;
      for (const place of ["private", "elsewhere"] as const) {
        const { compound, column, moment } = world.records[place];
        for (const [real, ask] of [
          [compound.id, (id) => member.try.get(`/api/compounds/${id}`, { as_of: moment })],
          [compound.content_id, (id) => member.try.post(`/api/tags/${id}`, { command: "Add", tags: ["a"] })],
          [column, (name) => member.try.get("/api/compounds/export", { where: `${name}>0` })],
          [column, (name) => member.try.get("/api/compounds/export", { sort: name, as_of: moment })],
        ]) {
          const absent = `${real.slice(0, -2)}${real.endsWith("99") ? "88" : "99"}`;
          const [hidden, none] = [await ask(real), await ask(absent)];
          expect([hidden.status >= 400, hidden.text.replaceAll(real, absent)]).toEqual([true, none.text]);
          expect(none.text).not.toContain(real);
        }
      }
    });

    test("a new compound's duplicates, and a row that reuses another's identity, tell of nothing hidden", async () => {
      const { member } = world.users;
      const { source, row, project, words } = world.records.private;
      const created = await member.post("/api/compounds", { source, project_id: project.project_id });
      expect(created.duplicates).toEqual([]);
      await member.delete(`/api/compounds/${created.id}`);
      const started = await member.post("/api/import/rawdata", [{ ...row, owner_username: member.username }]);
      const { errors } = await awaitImport(member, started);
      expect(errors).toHaveLength(1);
      for (const id of words.ids) expect(JSON.stringify(errors)).not.toContain(id);
    });

    test("a replayed Idempotency-Key gives nothing to another user, nor to one who has lost the project", async () => {
      const { admin, chemist, project_id } = await openLab(hub);
      const send = (user) =>
        user.try.post("/api/compounds?format=smiles", { source: "CCO", project_id }, { "idempotency-key": "one" });
      expect((await send(chemist)).status).toBe(201);
      expectRefusal(await send(world.users.outsider), 404);
      await admin.delete(`/api/projects/${project_id}/members/${chemist.username}`);
      expectRefusal(await send(chemist), 404);
    });

    test("as_of shows a colleague nothing of a time when the compound was private", async () => {
      const { author, member } = world.users;
      const body = { source: "CCCCS", project_id: world.records.shared.project.project_id, private: true };
      const { id } = await author.post("/api/compounds", body);
      const as_of = new Date().toISOString();
      await author.patch(`/api/compounds/${id}`, { private: false });
      const totals = [author, member].map(
        async (user) => (await user.get("/api/compounds/export", { as_of, registration_ids: id })).total,
      );
      expect(await Promise.all(totals)).toEqual([1, 0]);
      expectRefusal(await member.try.get(`/api/compounds/${id}`, { as_of }), 404);
    });
  });
}

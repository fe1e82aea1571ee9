import { beforeAll, describe, expect, test } from "@jest/globals";
import { type Client, expectRefusal, type Json, NO_SUCH_ID, pluck, type Reply } from "../support/client.js";
import { createUser, type Lab, openLab, unique, useLab } from "../support/lab.js";
import { png } from "../support/pictures.js";
import type { Context } from "./context.js";

/** No other test has a compound of tellurium, so a search for it with no project finds these alone. */
const SOURCE = "CC[Te]C";
const COMPOUNDS = ["closed", "closed private", "open", "open private"];
const SHARED = ["closed", "open"];

const ROLES = [
  { role: "author", sees: COMPOUNDS, writes: true },
  { role: "administrator", sees: COMPOUNDS, writes: true },
  { role: "member", sees: SHARED, writes: true },
  { role: "READ_ALL", sees: SHARED, writes: false },
  { role: "IMPORT", sees: ["open"], writes: false },
  { role: "outsider", sees: ["open"], writes: false },
];

/** What is hidden must answer exactly as what does not exist. */
async function expectHidden(ask: (id: string) => Promise<Reply>, id: string) {
  const [hidden, missing] = [await ask(id), await ask(NO_SUCH_ID)];
  expectRefusal(hidden, 404);
  expect(hidden.text.replaceAll(id, NO_SUCH_ID)).toBe(missing.text);
}

export function declareAccess(hub: Context) {
  describe("who sees what", () => {
    const closed = useLab(hub);
    const field = unique("note");
    const users: Record<string, Client> = {};
    const records: Record<string, Json> = {};
    const sections: Record<string, Json> = {};
    let open: Lab, elsewhere: Lab;

    const namesOf = (rows: Json[]) =>
      COMPOUNDS.filter((name) => pluck(rows, "content_id").includes(records[name].content_id));

    beforeAll(async () => {
      const { admin, chemist } = closed;
      [open, elsewhere] = [await openLab(hub, chemist), await openLab(hub, chemist)];
      const others = {
        member: await createUser(hub, "member"),
        READ_ALL: await createUser(hub, "warehouse", "READ_ALL"),
        IMPORT: await createUser(hub, "importer", "IMPORT"),
        outsider: await createUser(hub, "outsider"),
      };
      Object.assign(users, others, { author: chemist, administrator: admin });
      for (const { username } of Object.values(others)) {
        await admin.put(`/api/projects/${elsewhere.project_id}/members/${username}`);
      }
      await admin.patch(`/api/projects/${open.project_id}`, { open: true });
      await admin.post("/api/fields", { name: field, type: "text" });
      const files = [{ fileName: "pose.png", contentBase64: (await png(8, 8)).toString("base64") }];
      for (const [project, lab] of Object.entries({ closed, open })) {
        await admin.put(`/api/projects/${lab.project_id}/members/${others.member.username}`);
        sections[project] = await lab.createDesignSet();
        for (const name of [project, `${project} private`]) {
          const record = await lab.create(SOURCE, { private: name !== project });
          const path = `/api/compounds/${record.id}`;
          await chemist.post(`${path}/data`, { column: `[${name}]`, value: 1 });
          await chemist.post(`${path}/attach`, { comment: "For all", files });
          await chemist.post(`${path}/attach`, { comment: "Team only", files, visibility: "internal" });
          records[name] = { ...record, attachments: await chemist.get(`${path}/attachments`) };
        }
      }
    });

    describe.each(ROLES)("$role", ({ role, sees, writes }) => {
      const user = () => users[role].try;

      test("lists, searches, totals and files have only what it may see", async () => {
        const project_id = [closed.project_id, open.project_id];
        for (const query of [
          { project_id },
          { registration_ids: pluck(Object.values(records), "id") },
          { structure: "[Te]" },
          { structure: SOURCE, searchType: "sim", threshold: 1 },
          { structure: SOURCE, searchType: "dup" },
        ]) {
          const { compounds, total } = await users[role].get("/api/compounds/export", query);
          expect([namesOf(compounds), total]).toEqual([sees, sees.length]);
          expect((await users[role].post("/api/compounds/export", { ...query, limit: 0 })).total).toBe(sees.length);
        }
        const listed = await users[role].get("/api/compounds/public", { format: "smiles" });
        expect(namesOf(listed.compounds)).toEqual(sees.filter((name) => SHARED.includes(name)));
        expect(listed.total).toBe(listed.compounds.length);
        for (const route of ["export.csv", "export.sdf", "columns"]) {
          const { text } = await user().get(`/api/compounds/${route}`, { project_id });
          expect(COMPOUNDS.filter((name) => text.includes(`[${name}]`))).toEqual(sees);
        }
      });

      test("duplicate hints name only what it may see", async () => {
        const made = await users[role].post("/api/compounds", { source: SOURCE, project_id: elsewhere.project_id });
        await users[role].delete(`/api/compounds/${made.id}`);
        expect(namesOf(made.duplicates)).toEqual(sees);
        expect(namesOf((await users[role].post("/api/structures/analyse", { source: SOURCE })).duplicates)).toEqual(
          sees,
        );
      });

      test("a hidden compound, its history, picture and attachments are like none", async () => {
        for (const name of COMPOUNDS) {
          for (const route of ["", "/history", "/image.svg", "/attachments"]) {
            const ask = (id: string) => user().get(`/api/compounds/${id}${route}`);
            if (sees.includes(name)) expect((await ask(records[name].id)).status).toBe(200);
            else await expectHidden(ask, records[name].id);
          }
        }
      });

      test("internal attachments are for members and administrators", async () => {
        for (const name of COMPOUNDS) {
          const { id, attachments } = records[name];
          const visible = sees.includes(name) ? attachments.slice(0, writes ? 2 : 1) : [];
          for (const attachment of attachments) {
            const { url, thumbnailUrl } = attachment.files[0];
            const statuses = [(await user().get(url)).status, (await user().get(thumbnailUrl)).status];
            expect(statuses).toEqual(visible.includes(attachment) ? [200, 200] : [404, 404]);
          }
          if (!sees.includes(name)) continue;
          expect(await users[role].get(`/api/compounds/${id}/attachments`)).toEqual(visible);
          const history = await users[role].get(`/api/compounds/${id}/history`);
          const told = history.filter((entry) => /attach/i.test(entry.type));
          expect([told.length, JSON.stringify(history).includes("Team only")]).toEqual([visible.length, writes]);
        }
      });

      test("a write is 403 where it may only read, and 404 where it may not", async () => {
        const allowed = [
          (id: string) => user().patch(`/api/compounds/${id}`, { status_label: "Draft" }),
          (id: string) => user().post(`/api/compounds/${id}/data`, { column: "IC50", value: 1 }),
          (id: string) => user().post(`/api/compounds/${id}/additionalfield`, { name: field, value: "x" }),
          (id: string) => user().post(`/api/tags/${id}`, { command: "Add", tags: ["x"] }),
          (id: string) => user().delete(`/api/tags/${id}`, { tag: "none" }),
        ];
        const all = [
          ...allowed,
          (id: string) => user().post(`/api/compounds/${id}/attach`, { comment: "x" }),
          (id: string) => user().post(`/api/compounds/internal/${id}/attach`, { comment: "x" }),
          (id: string) => user().delete(`/api/compounds/${id}`),
        ];
        for (const name of COMPOUNDS) {
          const id = records[name].content_id;
          if (!sees.includes(name)) for (const write of all) await expectHidden(write, id);
          else if (!writes) for (const write of all) expectRefusal(await write(id), 403);
          else for (const write of allowed) expect((await write(id)).status).toBeLessThan(300);
        }
      });

      test("projects, hypotheses and design sets follow the same rules", async () => {
        for (const [name, { project_id }] of Object.entries({ closed, open })) {
          const { hypothesis, designSet } = sections[name];
          const reads = sees.includes(name);
          for (const path of ["/api/projects", "/api/hypotheses", "/api/designsets"]) {
            expect(pluck(await users[role].get(path), "project_id").includes(project_id)).toBe(reads);
          }
          expect((await user().get(`/api/projects/${project_id}/members`)).status).toBe(reads ? 200 : 404);
          if (writes) continue;
          for (const reply of [
            await user().post("/api/compounds", { source: "C", project_id }),
            await user().post("/api/compounds", { source: "C", designset_content_id: designSet.content_id }),
            await user().post("/api/hypotheses", { project_id, title: "Mine" }),
            await user().post("/api/designsets", { parent_content_id: hypothesis.content_id, title: "Mine" }),
            await user().patch(`/api/hypotheses/${hypothesis.content_id}`, { title: "Mine" }),
            await user().delete(`/api/designsets/${designSet.content_id}`),
            await user().post(`/api/tags/${hypothesis.content_id}`, { command: "Add", tags: ["x"] }),
          ]) {
            expectRefusal(reply, reads ? 403 : 404);
          }
        }
      });
    });

    test("making a compound private, or closing its project, hides it at once", async () => {
      const lab = await openLab(hub, closed.chemist);
      const { id } = await lab.create("CCO");
      const seen = async () => [
        (await users["outsider"].try.get(`/api/compounds/${id}/attachments`)).status,
        (await users["outsider"].get("/api/compounds/export", { registration_ids: id })).total,
      ];
      await lab.admin.patch(`/api/projects/${lab.project_id}`, { open: true });
      expect(await seen()).toEqual([200, 1]);
      await lab.chemist.patch(`/api/compounds/${id}`, { private: true });
      expect(await seen()).toEqual([404, 0]);
      await lab.chemist.patch(`/api/compounds/${id}`, { private: false });
      await lab.admin.patch(`/api/projects/${lab.project_id}`, { open: false });
      expect(await seen()).toEqual([404, 0]);
    });

    test("a substance ID reaches only the records that the caller may write", async () => {
      const substance_id = unique("CXN");
      await closed.load([closed, open, elsewhere].map((lab) => lab.row("twin", "CCO", { substance_id })));
      const { outsider } = users;
      await outsider.post(`/api/compounds/${substance_id}/data`, { column: "IC50", value: 5 });
      await outsider.post(`/api/tags/${substance_id}`, { command: "Add", tags: ["mine"] });
      await outsider.patch(`/api/compounds/${substance_id}`, { status_label: "Tested" });
      const { compounds } = await closed.chemist.get("/api/compounds/export", { registration_ids: substance_id });
      expect(compounds.map(({ IC50, tags, status }) => [IC50 ?? null, tags, status])).toEqual([
        [null, [], "Draft"],
        [null, [], "Draft"],
        [5, ["mine"], "Tested"],
      ]);
    });
  });
}

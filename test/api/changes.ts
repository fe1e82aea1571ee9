import { describe, expect, test } from "@jest/globals";
import { connect, expectRefusal, pluck } from "../support/client.js";
import { createProject, createUser, openLab } from "../support/lab.js";
import { foldRecords, readChanges, sharedTable } from "../support/public-records.js";
import type { Context } from "./context.js";

export function declareChanges(hub: Context) {
  describe("the change feed", () => {
    test("says what happened, when and by whom, with numbers as numbers", async () => {
      const { chemist, admin, create, createDesignSet } = await openLab(hub);
      const { designSet } = await createDesignSet();
      const { id, content_id, create_date } = await create("C[C@H](N)C(=O)O |&1:1|");
      let cursor = "";
      async function told() {
        const read = await readChanges(chemist, cursor);
        cursor = read.cursor;
        return read.changes.filter((change) => change.content_id === content_id);
      }
      expect(await told()).toMatchObject([
        {
          ...{ event_type: "CompoundCreated", sequence: 1, occurred_at: create_date, username: chemist.username },
          ...{ id, content_id, formula: "C3H7NO2", heavy_atoms: 6, cxsmiles: expect.stringContaining("|&1:1|") },
        },
      ]);
      const path = `/api/compounds/${id}`;
      for (const [change, event_type, changed] of [
        [() => admin.patch(path, { status_label: "Tested" }), "StatusChanged", ["status"]],
        [
          () => admin.patch(path, { source: "C[C@H](N)C(=O)O" }),
          "StructureChanged",
          expect.arrayContaining(["cxsmiles"]),
        ],
        [() => admin.patch(path, { substance_id: `S${id}` }), "IdChanged", ["id", "previous_ids"]],
        [() => admin.post(`/api/tags/${id}`, { command: "Add", tags: ["a"] }), "TagsChanged", ["tags"]],
        [() => admin.post(`${path}/data`, { column: "__proto__", value: 1.5 }), "DataChanged", ["data"]],
        [() => admin.patch(path, { designset_content_id: designSet.content_id }), "CompoundMoved", expect.any(Array)],
        [
          () => admin.patch(`/api/designsets/${designSet.content_id}`, { title: "New" }),
          "NamesChanged",
          ["designset_title"],
        ],
        [() => admin.patch(path, { private: true, substance_id: "hidden" }), "CompoundRemoved", []],
        [() => admin.patch(path, { private: false }), "CompoundShared", []],
      ]) {
        await change();
        const changes = await told();
        expect(changes).toMatchObject([{ event_type, changed, username: "admin" }]);
        if (event_type === "DataChanged") expect(Object.entries(changes[0].data)).toEqual([["__proto__", 1.5]]);
        if (event_type === "CompoundRemoved") expect(JSON.stringify(changes)).not.toContain("hidden");
      }
      await chemist.post(`${path}/attach`, { comment: "Not for analysts" });
      expect(await told()).toEqual([]);
    });

    test("gives only the removal of a compound that has become private", async () => {
      const { chemist, admin, create, project_id } = await openLab(hub);
      const colleague = await createUser(hub, "colleague");
      await admin.put(`/api/projects/${project_id}/members/${colleague.username}`);
      const { id } = await create("CCO");
      const typesFor = async (client) =>
        pluck(
          (await readChanges(client)).changes.filter((change) => change.id === id),
          "event_type",
        );
      expect(await typesFor(colleague)).toEqual(["CompoundCreated"]);
      await chemist.patch(`/api/compounds/${id}`, { private: true });
      expect(await typesFor(colleague)).toEqual(["CompoundRemoved"]);
      expect(await typesFor(chemist)).toEqual(["CompoundCreated", "CompoundRemoved"]);
    });

    test("a follower misses nothing while others write, nor in a project that it joins", async () => {
      const { chemist, admin, create } = await openLab(hub);
      const later = await createProject(hub, []);
      await admin.post("/api/compounds", { source: "CCS", project_id: later.project_id });
      let writing = true;
      const writers = Promise.all(
        [1, 2, 3].map(async (writer) => {
          for (let count = 1; count <= 8; count++) {
            const { id } = await create("C".repeat(count));
            await chemist.post(`/api/tags/${id}`, { command: "Add", tags: [`${writer}`] });
            if (count % 3 === 0) await chemist.delete(`/api/compounds/${id}`);
          }
          await admin.put(`/api/projects/${later.project_id}/members/${chemist.username}`);
        }),
      ).finally(() => (writing = false));
      const followed = [];
      for (let cursor = "", last = false; !last;) {
        last = !writing;
        const read = await readChanges(chemist, cursor, 3);
        followed.push(...read.changes);
        cursor = read.cursor;
      }
      await writers;
      expect(foldRecords(followed)).toEqual(await sharedTable(chemist));
      expect(pluck(followed, "smiles")).toContain("CCS");
      expect(new Set(pluck(followed, "event_id")).size).toBe(followed.length);
    });

    test("a cursor that is none is a 400, and another hub's a 410", async () => {
      const { chemist } = await openLab(hub);
      const ask = (cursor) => chemist.try.get("/api/compounds/changes", { cursor });
      expectRefusal(await ask("17"), 400, "nextCursor");
      for (const position of [1, 999_999_999])
        expectRefusal(await ask(`c${Buffer.from(`00000000 ${position}:1`).toString("base64url")}`), 410, "Start again");
    });
  });

  describe("as_of", () => {
    test("shows a deleted compound and a column that is gone, and nothing before there was anything", async () => {
      const lab = await openLab(hub);
      const { id } = await lab.create("CCO");
      await lab.chemist.post(`/api/compounds/${id}/data`, { column: `Gone ${id}`, value: 3 });
      const as_of = new Date().toISOString();
      const then = await lab.compounds();
      await lab.chemist.delete(`/api/compounds/${id}`);
      expect(await lab.compounds({ as_of, where: `Gone ${id}>2`, structure: "CO" })).toEqual(then);
      expect(await lab.compounds({ as_of: "2020-01-01" })).toEqual([]);
      expect(await lab.compounds({ as_of: "2999-01-01" })).toEqual([]);
      expectRefusal(await lab.chemist.try.get(`/api/compounds/${id}`, { as_of: "2020-01-01" }), 404);
      expectRefusal(await lab.chemist.try.get("/api/compounds/export", { as_of: "yesterday" }), 400, "as_of");
    });
  });

  describe("the schema registry", () => {
    const registry = () => connect(`${hub.url}/schema-registry`).try;
    const read = async (reply) => JSON.parse((await reply).text);

    test("finds a schema by subject, by ID and by its text", async () => {
      const subjects = await read(registry().get("/subjects"));
      expect(subjects).toHaveLength(7);
      const subject = subjects.find((name) => name.endsWith(".public.compounds-value"));
      const latest = await read(registry().get(`/subjects/${subject}/versions/latest`));
      expect(JSON.parse(latest.schema)).toMatchObject({ name: "CompoundChange", namespace: "retort" });
      expect(await read(registry().get(`/schemas/ids/${latest.id}`, { subject }))).toEqual({ schema: latest.schema });
      const respelled = { schema: JSON.stringify(JSON.parse(latest.schema), null, 1) };
      const type = { "content-type": "application/vnd.schemaregistry.v1+json" };
      expect(await read(registry().post(`/subjects/${subject}`, respelled, type))).toEqual(latest);
      expect(await read(registry().post(`/subjects/${subject}`, { schema: '"int"' }))).toMatchObject({
        error_code: 40_403,
      });
    });

    test.each([
      ["/schemas/ids/9999", 40_403],
      ["/subjects/none/versions", 40_401],
      ["/associations/resources/a/b", 404],
    ])("%s is Confluent's 404", async (path, error_code) => {
      const reply = await registry().get(path);
      expect([reply.status, await read(reply)]).toEqual([404, { error_code, message: expect.any(String) }]);
    });
  });
}

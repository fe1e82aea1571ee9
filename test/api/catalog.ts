import { describe, expect, test } from "@jest/globals";
import { A_CONTENT_ID, A_UTC_DATE, expectRefusal, NO_SUCH_ID, pluck } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

export function declareCatalog(hub: Context) {
  describe("changing the catalog", () => {
    const lab = useLab(hub);

    test("a project is closed unless told, and its key is its own", async () => {
      const key = unique("KEY");
      const { status, body } = await lab.admin.try.post("/api/projects", { key, label: "Kinases" });
      expect([status, body]).toEqual([
        201,
        { project_id: expect.any(Number), key, label: "Kinases", open: false, last_used: A_UTC_DATE },
      ]);
      expectRefusal(await lab.admin.try.post("/api/projects", { key: key.toLowerCase() }), 409, new RegExp(key, "i"));
      expectRefusal(await lab.admin.try.patch(`/api/projects/${lab.project_id}`, { key }), 409, key);
      expectRefusal(await lab.admin.try.patch("/api/projects/987654", { open: true }), 404, "987654");
    });

    test("of requests that race for one key, one wins", async () => {
      const key = unique("KEY");
      const replies = await Promise.all([1, 2, 3, 4].map(() => lab.admin.try.post("/api/projects", { key })));
      expect(pluck(replies, "status").sort()).toEqual([201, 409, 409, 409]);
    });

    test("a renamed project shows in its compounds", async () => {
      const own = await openLab(hub, lab.chemist);
      await own.create("CCO");
      const names = { key: unique("NEW"), label: "Renamed" };
      expect(await lab.admin.patch(`/api/projects/${own.project_id}`, names)).toMatchObject({ ...names, open: false });
      expect(await own.compounds({ project_key: names.key })).toMatchObject([{ project_label: "Renamed" }]);
    });

    test("a hypothesis and a design set are created, changed, and deleted once empty", async () => {
      const { project_id, chemist } = lab;
      const created = await chemist.try.post("/api/hypotheses", { project_id, title: "Hinge", description: "Why" });
      expect(created).toMatchObject({ status: 201, body: { content_id: A_CONTENT_ID, description: "Why", tags: [] } });
      const parent_content_id = created.body.content_id;
      const set = await chemist.try.post("/api/designsets", { parent_content_id, title: "Amides" });
      expect(set).toMatchObject({ status: 201, body: { parent_content_id, parent_title: "Hinge", description: null } });
      const [hypothesis, designSet] = [
        `/api/hypotheses/${parent_content_id}`,
        `/api/designsets/${set.body.content_id}`,
      ];

      expect(await chemist.patch(hypothesis, { title: "Pocket" })).toMatchObject({
        title: "Pocket",
        description: "Why",
      });
      expect(await chemist.patch(designSet, { description: "How" })).toMatchObject({
        title: "Amides",
        description: "How",
        parent_title: "Pocket",
      });

      const { id } = await lab.create("CCO", { designset_content_id: set.body.content_id, private: true });
      expectRefusal(await chemist.try.delete(hypothesis), 409, "Pocket");
      expectRefusal(await chemist.try.delete(designSet), 409, "Amides");
      await chemist.delete(`/api/compounds/${id}`);
      expect((await chemist.try.delete(designSet)).status).toBe(204);
      expect((await chemist.try.delete(hypothesis)).status).toBe(204);
      expectRefusal(await chemist.try.delete(hypothesis), 404);
      expectRefusal(await chemist.try.post(`/api/tags/${parent_content_id}`, { command: "Add", tags: ["x"] }), 404);
      expect(await chemist.get("/api/hypotheses", { project_id })).toEqual([]);
    });

    test("a hypothesis that holds a compound with no design set is not empty", async () => {
      await lab.load([lab.row("loose", "CCO", { hypothesis_title: "Holds one" })]);
      const [{ hypothesis_content_id }] = await lab.compounds({ hypothesis: "Holds one" });
      expectRefusal(await lab.chemist.try.delete(`/api/hypotheses/${hypothesis_content_id}`), 409, "Holds one");
    });

    test("a design set takes its compounds to another hypothesis, but not to another project", async () => {
      const [{ designSet }, { hypothesis }] = [await lab.createDesignSet(), await lab.createDesignSet()];
      const { id } = await lab.create("CCO", { designset_content_id: designSet.content_id });
      const move = (parent_content_id: string) =>
        lab.chemist.try.patch(`/api/designsets/${designSet.content_id}`, { parent_content_id });
      await move(hypothesis.content_id);
      expect(await lab.compounds({ hypothesis: hypothesis.title })).toMatchObject([
        { id, hypothesis_content_id: hypothesis.content_id },
      ]);
      const foreign = await (await openLab(hub, lab.chemist)).createDesignSet();
      expectRefusal(await move(foreign.hypothesis.content_id), 400, "project");
      expectRefusal(await move(NO_SUCH_ID), 404, NO_SUCH_ID);
    });

    test("a new status follows the default ones, and can be used at once", async () => {
      const label = unique("On hold");
      const { status, body } = await lab.admin.try.post("/api/statuses", { label });
      expect([status, body]).toEqual([201, { status_id: expect.any(Number), label }]);
      const statuses = await lab.chemist.get("/api/statuses");
      expect([statuses[0], statuses.at(-1)]).toEqual([{ status_id: 1, label: "Draft" }, body]);
      expect((await lab.create("CCO", { status_label: label })).status).toBe(label);
      expectRefusal(await lab.admin.try.post("/api/statuses", { label: "draft" }), 409, /draft/i);
    });

    test("a field has a name of its own, a known type, and choices if it is a choice", async () => {
      const field = { name: unique("priority"), label: "Priority", type: "choice", choices: ["High", "Low"] };
      const create = (fields: object) => lab.admin.try.post("/api/fields", fields);
      expect(await create(field)).toMatchObject({ status: 201, body: field });
      expect(await lab.chemist.get("/api/fields")).toContainEqual(field);
      expectRefusal(await create(field), 409, field.name);
      expectRefusal(await create({ name: unique("f"), type: "colour" }), 400, "type", "colour", "choice");
      expectRefusal(await create({ name: unique("f"), type: "choice" }), 400, "choices");
    });
  });
}

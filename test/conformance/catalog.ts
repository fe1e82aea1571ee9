import { beforeAll, describe, expect, test } from "@jest/globals";
import { A_CONTENT_ID, A_UTC_DATE, expectRefusal, type Json, pluck, type Query } from "../support/client.js";
import { type Lab, openLab, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

export function declareCatalog(target: Target) {
  describe("projects, hypotheses and design sets", () => {
    const lab = useLab(target);
    let second: Lab, open: Lab, closed: Lab;
    let hypothesis: Json, designSet: Json;

    beforeAll(async () => {
      second = await openLab(target, lab.chemist);
      open = await openLab(target);
      closed = await openLab(target, open.chemist);
      await lab.admin.patch(`/api/projects/${open.project_id}`, { open: true });
      ({ hypothesis, designSet } = await lab.createDesignSet("Fill the pocket", "Amides"));
      await second.createDesignSet("Second", "Second set");
      await open.createDesignSet("Open", "Open set");
      await closed.createDesignSet("Closed", "Closed set");
      await lab.chemist.post(`/api/tags/${hypothesis.content_id}`, { command: "Add", tags: ["potency", "2026"] });
      await lab.chemist.post(`/api/tags/${designSet.content_id}`, { command: "Add", tags: ["round 1"] });
    });

    /** The hub's other open projects are none of this test's business. */
    async function titles(path: string, query: Query = {}) {
      const ours = pluck([lab, second, open, closed], "project_id");
      const listed = (await lab.chemist.get(path, query)).filter(({ project_id }) => ours.includes(project_id));
      return pluck(listed, "title").sort();
    }

    test("GET /api/projects lists those that the caller may read", async () => {
      const projects = await lab.chemist.get("/api/projects");
      expect(projects.find(({ key }) => key === lab.project_key)).toMatchObject({
        project_id: lab.project_id,
        label: `Project ${lab.project_key}`,
        last_used: A_UTC_DATE,
      });
      expect(pluck(projects, "key")).toEqual(expect.arrayContaining([second.project_key, open.project_key]));
      expect(pluck(projects, "key")).not.toContain(closed.project_key);
    });

    test("last_used moves with each change in the project, and with no other", async () => {
      const lastUsed = async ({ project_key }: Lab) =>
        Date.parse((await lab.chemist.get("/api/projects")).find(({ key }) => key === project_key).last_used);
      const elsewhere = await lastUsed(lab);
      let id = "";
      for (const change of [
        async () => ({ id } = await second.create("CCO")),
        () => lab.chemist.post(`/api/compounds/${id}/data`, { column: "IC50", value: 3 }),
        () => lab.chemist.post(`/api/tags/${id}`, { command: "Add", tags: ["new"] }),
        () => lab.chemist.post(`/api/compounds/${id}/attach`, { comment: "Made" }),
      ]) {
        const before = await lastUsed(second);
        await change();
        expect(await lastUsed(second)).toBeGreaterThan(before);
      }
      expect(await lastUsed(lab)).toBe(elsewhere);
    });

    test("GET /api/hypotheses gives every field", async () => {
      expect(await lab.chemist.get("/api/hypotheses", { project_id: lab.project_id })).toMatchObject([
        {
          content_id: A_CONTENT_ID,
          title: "Fill the pocket",
          tags: ["potency", "2026"],
          create_date: A_UTC_DATE,
          modify_date: A_UTC_DATE,
          project_id: lab.project_id,
        },
      ]);
    });

    test("GET /api/designsets gives every field", async () => {
      expect(await lab.chemist.get("/api/designsets", { project_id: lab.project_id })).toMatchObject([
        {
          content_id: A_CONTENT_ID,
          title: "Amides",
          tags: ["round 1"],
          create_date: A_UTC_DATE,
          modify_date: A_UTC_DATE,
          parent_id: hypothesis.content_id,
          parent_content_id: hypothesis.content_id,
          parent_title: "Fill the pocket",
        },
      ]);
    });

    test("myprojects leaves out the open projects of others", async () => {
      expect(await titles("/api/hypotheses")).toEqual(["Fill the pocket", "Open", "Second"]);
      expect(await titles("/api/hypotheses", { myprojects: false })).toEqual(["Fill the pocket", "Open", "Second"]);
      expect(await titles("/api/hypotheses", { myprojects: true })).toEqual(["Fill the pocket", "Second"]);
      expect(await titles("/api/designsets")).toEqual(["Amides", "Open set", "Second set"]);
    });

    test("project_id takes a list, and opens no closed project", async () => {
      const project_id = pluck([second, open, closed], "project_id").join(",");
      expect(await titles("/api/hypotheses", { project_id })).toEqual(["Open", "Second"]);
      expect(await titles("/api/hypotheses", { project_id, myprojects: true })).toEqual(["Second"]);
      expect(await titles("/api/designsets", { project_id })).toEqual(["Open set", "Second set"]);
    });

    test.each([
      ["/api/hypotheses", "myprojects", "perhaps"],
      ["/api/hypotheses", "project_id", "kinases"],
      ["/api/designsets", "project_id", "kinases"],
    ])("%s refuses %s=%s", async (path, name, value) => {
      expectRefusal(await lab.chemist.try.get(path, { [name]: value }), 400, name, value);
    });
  });
}

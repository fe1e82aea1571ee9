import { describe, expect, test } from "@jest/globals";
import { expectRefusal, type Json, NO_SUCH_ID, pluck } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

export function declareTags(target: Target) {
  describe("POST /api/tags/:id", () => {
    const lab = useLab(target);
    const tag = (id: string, command: unknown, tags: unknown) =>
      lab.chemist.try.post(`/api/tags/${id}`, { command, tags, unknown: "ignored" });
    const listed = (path: string) => () => lab.chemist.get(path, { project_id: lab.project_id });

    test.each<[string, () => Promise<Json>, () => Promise<Json[]>]>([
      ["compound", () => lab.create("CCO"), () => lab.compounds()],
      ["hypothesis", async () => (await lab.createDesignSet()).hypothesis, listed("/api/hypotheses")],
      ["design set", async () => (await lab.createDesignSet()).designSet, listed("/api/designsets")],
    ])("Add and ReplaceAll change the tags and modify_date of a %s", async (_kind, create, list) => {
      let record = await create();
      for (const [command, tags, expected] of [
        ["Add", ["hinge", "hERG", "hinge"], ["hinge", "hERG"]],
        ["Add", ["a, b", "hERG", "µM"], ["hinge", "hERG", "a, b", "µM"]],
        ["ReplaceAll", ["hERG", "lead"], ["hERG", "lead"]],
        ["ReplaceAll", [], []],
      ]) {
        const { content_id, modify_date } = record;
        expect((await tag(content_id, command, tags)).status).toBe(200);
        record = (await list()).find((each) => each.content_id === content_id);
        expect(record.tags).toEqual(expected);
        expect(Date.parse(record.modify_date)).toBeGreaterThan(Date.parse(modify_date));
      }
    });

    test("a virtual ID reaches its compound, and a substance ID each of its records", async () => {
      const other = await openLab(target, lab.chemist);
      const [substance_id, virtual_id] = [unique("CXN"), unique("IDEA")];
      await lab.load([lab.row("A", "CCO", { substance_id, virtual_id }), other.row("A", "CCO", { substance_id })]);
      await tag(virtual_id, "Add", ["one"]);
      await tag(substance_id, "Add", ["both"]);
      const { compounds } = await lab.chemist.get("/api/compounds/export", { registration_ids: substance_id });
      expect(pluck(compounds, "tags")).toEqual([["one", "both"], ["both"]]);
    });

    test("an unknown ID is 404, and a bad body 400", async () => {
      const { id } = await lab.create("CCO");
      expectRefusal(await tag(NO_SUCH_ID, "Add", ["x"]), 404, NO_SUCH_ID);
      expectRefusal(await tag(id, "Remove", ["x"]), 400, "command", "Remove", "ReplaceAll");
      expectRefusal(await tag(id, undefined, ["x"]), 400, "command");
      expectRefusal(await tag(id, "ReplaceAll", undefined), 400, "tags");
      expectRefusal(await tag(id, "Add", "hinge"), 400, "tags", "hinge", /list|array/);
      expectRefusal(await tag(id, "Add", [{ name: "x" }]), 400, "tags", /text|string/);
    });
  });
}

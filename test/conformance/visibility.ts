import { describe, expect, test } from "@jest/globals";
import { expectRefusal, pluck } from "../support/client.js";
import { importRows, openLab, unique, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

const ROUNDS = [1, 2, 3];

/** Nothing here waits or retries: each request relies on the one just before it, mostly across services. */
export function declareVisibility(target: Target) {
  describe("a write is visible to the next request", () => {
    const shared = useLab(target);

    test.each(ROUNDS)("from a new project to a tagged compound and back, round %i", async () => {
      const lab = await openLab(target);
      const { chemist, admin } = lab;
      const { hypothesis, designSet } = await lab.createDesignSet();
      const { id } = await lab.create("CCBr", { designset_content_id: designSet.content_id });
      await chemist.post(`/api/tags/${id}`, { command: "Add", tags: ["fresh"] });
      expect(pluck(await lab.compounds({ tags: "fresh", structure: "Br" }), "id")).toEqual([id]);

      await chemist.patch(`/api/compounds/${id}`, { source: "CCI" });
      expect(pluck(await lab.compounds({ structure: "I" }), "id")).toEqual([id]);
      expect(await lab.compounds({ structure: "Br" })).toEqual([]);

      const substance_id = unique("CXN");
      await chemist.patch(`/api/compounds/${id}`, { substance_id });
      await chemist.post(`/api/compounds/${substance_id}/attach`, { comment: "Registered" });
      expect(JSON.stringify((await chemist.get(`/api/compounds/${id}/history`)).at(-1))).toContain("Registered");

      await chemist.patch(`/api/hypotheses/${hypothesis.content_id}`, { title: "Renamed" });
      expect(await lab.compounds({ hypothesis: "Renamed" })).toMatchObject([{ hypothesis_title: "Renamed" }]);
      await admin.patch(`/api/users/${chemist.user_id}`, { displayName: "Renamed chemist" });
      expect(await lab.compounds()).toMatchObject([{ author: "Renamed chemist" }]);

      await admin.delete(`/api/projects/${lab.project_id}/members/${chemist.username}`);
      expectRefusal(await chemist.try.get(`/api/compounds/${id}`), 404);
    });

    test.each(ROUNDS)(
      "an import uses what was just made, and is all there at remaining_count 0, round %i",
      async () => {
        const lab = await openLab(target, shared.chemist);
        const rows = Array.from({ length: 20 }, (_, at) =>
          lab.row(`R${at}`, `${"C".repeat(at + 1)}O`, { designset_title: "New", add_tags: ["loaded"] }),
        );
        expect((await importRows(lab.chemist, rows)).errors).toEqual([]);
        const found = await lab.compounds({ tags: "loaded", designset: "New", structure: "[OH]" });
        expect(found).toHaveLength(20);
        await lab.chemist.post(`/api/compounds/${found[19].id}/attach`, { comment: "Known to every service" });
      },
    );

    test("an answer does not say that it is pending, unless it was asked not to wait", async () => {
      const { id } = await shared.create("CCO");
      const tag = (name: string, headers = {}) =>
        shared.chemist.try.post(`/api/tags/${id}`, { command: "Add", tags: [name] }, headers);
      expect((await tag("hasty", { prefer: "respond-async" })).status).toBe(200);
      expect((await tag("patient")).headers.get("retort-visibility")).toBeNull();
      expect((await shared.read(id)).tags).toEqual(["hasty", "patient"]);
    });
  });
}

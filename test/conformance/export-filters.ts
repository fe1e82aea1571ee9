import { beforeAll, describe, expect, test } from "@jest/globals";
import { type Json, pluck, type Query } from "../support/client.js";
import { createUser, type Lab, openLab, unique, useLab, type User } from "../support/lab.js";
import type { Target } from "./target.js";

export function declareExportFilters(target: Target) {
  describe("the filters of export", () => {
    const lab = useLab(target);
    const [substance_id, virtual_id] = [unique("CXN"), unique("IDEA")];
    let other: Lab, colleague: User;
    let A: Json, B: Json, C: Json, D: Json;

    /** A filter on the author or project keeps the hub's open projects out of the answer. */
    async function found(query: Query) {
      const scope = query["project_id"]
        ? { author_username: [lab.chemist.username, colleague.username] }
        : { project_id: [lab.project_id, other.project_id] };
      const { compounds, total } = await lab.chemist.get("/api/compounds/export", { ...scope, ...query });
      expect(total).toBe(compounds.length);
      return pluck(compounds, "external_id").join("");
    }

    beforeAll(async () => {
      other = await openLab(target, lab.chemist);
      colleague = await createUser(target, "colleague");
      await lab.admin.put(`/api/projects/${lab.project_id}/members/${colleague.username}`);
      const hinge = { hypothesis_title: "Hinge", designset_title: "Amides" };
      await lab.load([lab.row("A", "CCO", { ...hinge, substance_id, virtual_id })]);
      const ureas = { ...hinge, designset_title: "Ureas", status_label: "Approved" };
      await lab.load([lab.row("B", "CCN", { ...ureas, owner_username: colleague.username })], colleague);
      const diamines = { hypothesis_title: "2,4-diamino series", designset_title: "N,N-dimethyl" };
      await lab.load([lab.row("C", "CCS", { ...diamines, status_label: "Ready for review", visibility: 0 })]);
      await lab.load([other.row("D", "CCF")]);
      const [a, b] = await lab.compounds();
      await lab.chemist.patch(`/api/compounds/${b.id}`, { assignee_username: lab.chemist.username });
      await lab.chemist.patch(`/api/compounds/${a.id}`, { assignee_username: colleague.username });
      [A, B, C, D] = [...(await lab.compounds()), ...(await other.compounds())];
    });

    const halfway = (one: string, next: string) => new Date((Date.parse(one) + Date.parse(next)) / 2).toISOString();
    const list = (...values: unknown[]) => values.join(",");

    test.each<[string, () => string | number, string]>([
      ["registration_ids", () => substance_id, "A"],
      ["registration_ids", () => list(D.id, virtual_id, "NO-SUCH-ID"), "AD"],
      ["project_label", () => other.project.label, "D"],
      ["project_label", () => list(other.project.label, lab.project.label), "ABCD"],
      ["project_key", () => lab.project_key, "ABC"],
      ["project_key", () => list(other.project_key, lab.project_key), "ABCD"],
      ["project_id", () => other.project_id, "D"],
      ["project_id", () => list(other.project_id, lab.project_id), "ABCD"],
      ["hypothesis_content_ids", () => A.hypothesis_content_id, "AB"],
      ["hypothesis_content_ids", () => list(A.hypothesis_content_id, C.hypothesis_content_id), "ABC"],
      ["hypothesis", () => "Hinge,Unheard of", "AB"],
      ["hypothesis", () => "2,4-diamino series", "C"],
      ["designset_content_ids", () => B.designset_content_id, "B"],
      ["designset_content_ids", () => list(A.designset_content_id, C.designset_content_id), "AC"],
      ["designset", () => "Ureas, Amides", "AB"],
      ["designset", () => "N,N-dimethyl", "C"],
      ["status", () => "Draft", "AD"],
      ["status", () => "Approved,Ready for review", "BC"],
      ["author", () => colleague.displayName, "B"],
      ["author", () => list(colleague.displayName, lab.chemist.displayName), "ABCD"],
      ["author_username", () => lab.chemist.username, "ACD"],
      ["author_username", () => list(colleague.username, lab.chemist.username), "ABCD"],
      ["assignee", () => colleague.displayName, "A"],
      ["assignee", () => list(colleague.displayName, lab.chemist.displayName), "AB"],
      ["assignee_username", () => lab.chemist.username, "B"],
      ["assignee_username", () => list(colleague.username, lab.chemist.username), "AB"],
    ])("%s, case %#, in any letter case", async (name, value, expected) => {
      expect(await found({ [name]: value() })).toBe(expected);
      expect(await found({ [name]: String(value()).toUpperCase() })).toBe(expected);
    });

    test.each([
      "registration_ids",
      "project_label",
      "project_key",
      "hypothesis_content_ids",
      "hypothesis",
      "designset_content_ids",
      "designset",
      "status",
      "author",
      "author_username",
      "assignee",
      "assignee_username",
    ])("an unknown %s finds nothing, not everything", async (name) => {
      expect(await found({ [name]: "unheard-of" })).toBe("");
    });

    test("visibility is mixed unless given", async () => {
      expect(await found({})).toBe("ABCD");
      expect(await found({ visibility: "mixed" })).toBe("ABCD");
      expect(await found({ visibility: "public" })).toBe("ABD");
      expect(await found({ visibility: "private" })).toBe("C");
    });

    test("filters combine with AND", async () => {
      expect(await found({ hypothesis: "Hinge", status: "Draft" })).toBe("A");
      expect(await found({ project_key: other.project_key, hypothesis: "Hinge" })).toBe("");
      expect(await found({ hypothesis: "Hinge", hypothesis_content_ids: C.hypothesis_content_id })).toBe("");
      expect(await found({ structure: "[N,S]", visibility: "public" })).toBe("B");
    });

    test("create_date_before and create_date_after bound the creation, and exclude the moment itself", async () => {
      const moment = halfway(B.create_date, C.create_date);
      expect(await found({ create_date_before: moment })).toBe("AB");
      expect(await found({ create_date_after: moment })).toBe("CD");
      expect(await found({ create_date_after: A.create_date, create_date_before: D.create_date })).toBe("BC");
    });

    test("modify_date_before and modify_date_after bound the last change", async () => {
      expect(await found({ modify_date_before: B.modify_date })).toBe("CD");
      expect(await found({ modify_date_after: D.modify_date })).toBe("AB");
      expect(await found({ modify_date_after: D.modify_date, modify_date_before: A.modify_date })).toBe("B");
    });

    test.each(["create_date", "modify_date"])("%s takes each span, and overrides its two bounds", async (name) => {
      const bounds = { [`${name}_before`]: "2001-01-01T00:00:00Z", [`${name}_after`]: "2999-01-01T00:00:00Z" };
      expect(await found(bounds)).toBe("");
      for (const span of ["1d", "1w", "1m", "3m", "1y", "10y"]) {
        expect(await found({ ...bounds, [name]: span })).toBe("ABCD");
      }
    });
  });
}

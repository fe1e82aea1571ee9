import { beforeAll, describe, expect, test } from "@jest/globals";
import { expectRefusal, form, pluck } from "../support/client.js";
import { createUser, importRows, openLab, unique, useLab, type User } from "../support/lab.js";
import type { Context } from "./context.js";

export function declareImportAccess(hub: Context) {
  describe("who imports what", () => {
    const lab = useLab(hub);
    let colleague: User, importer: User, reader: User;
    const causes = async (user: User, rows: object[]) => pluck((await importRows(user, rows)).errors, "error_cause");

    beforeAll(async () => {
      colleague = await createUser(hub, "colleague");
      importer = await createUser(hub, "importer", "IMPORT");
      reader = await createUser(hub, "warehouse", "READ_ALL");
      for (const { username } of [colleague, importer]) {
        await lab.admin.put(`/api/projects/${lab.project_id}/members/${username}`);
      }
    });

    test("others' rows and new users need IMPORT", async () => {
      const newcomer = unique("newcomer");
      const rows = [
        lab.row("theirs", "CCO"),
        lab.row("new", "CCN", { owner_username: newcomer, allow_user_provisioning: true }),
      ];
      expect(await causes(colleague, rows)).toEqual(rows.map(() => expect.stringContaining("IMPORT")));
      expect(pluck(await lab.admin.get("/api/users"), "username")).not.toContain(newcomer);
      expect(await causes(importer, rows)).toEqual([]);
      expect(pluck(await lab.compounds(), "author_username")).toEqual([lab.chemist.username, newcomer]);
    });

    test("neither IMPORT nor READ_ALL lets one import into another's project", async () => {
      const other = await openLab(hub, lab.chemist);
      const own = (user: User, project_key = other.project_key) =>
        other.row("A", "C", { owner_username: user.username, project_key });
      const [hidden, missing] = await causes(importer, [own(importer), own(importer, "NO-SUCH-KEY")]);
      expect(hidden.replace(other.project_key, "NO-SUCH-KEY")).toBe(missing);
      expect(await causes(reader, [own(reader)])).toEqual([expect.stringMatching(/member/)]);

      const file = form({ project_key: other.project_key, file: new File(["CCO ethanol\n"], "a.smi") });
      expectRefusal(await importer.try.post("/api/import/file", file), 404, other.project_key);
      expectRefusal(await reader.try.post("/api/import/file", file), 403);
      expect(await other.compounds()).toEqual([]);
    });

    test("a row neither changes nor names another's private compound", async () => {
      await lab.load([lab.row("secret", "CCS", { visibility: 0 })]);
      const before = await lab.compounds({ visibility: "private" });
      for (const user of [colleague, importer]) {
        const mine = { owner_username: user.username, visibility: 1 };
        const { errors } = await importRows(user, [
          lab.row("secret", "CCF", mine),
          lab.row("secret", "C1CC", mine),
          lab.row("secret", "CCF", { ...mine, status_label: "No such status" }),
        ]);
        expect(pluck(errors, "content_id")).toEqual([null, null, null]);
        expect(JSON.stringify(errors)).not.toContain(before[0].id);
      }
      expect(await lab.compounds({ visibility: "private" })).toEqual(before);
    });

    test("a session is seen by whoever started it, and by administrators", async () => {
      const { id } = await importRows(lab.chemist, [lab.row("bad", "C1CC")]);
      for (const path of [`/api/import/rawdata/status/${id}`, `/api/import/rawdata/errors/${id}`]) {
        expect(await lab.admin.get(path)).toEqual(await lab.chemist.get(path));
        for (const user of [colleague, importer, reader]) expectRefusal(await user.try.get(path), 404);
      }
    });
  });
}

import { describe, expect, test } from "@jest/globals";
import { expectRefusal, form, pluck } from "../support/client.js";
import { awaitImport, createUser, openLab, unique, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

const newKey = () => ({ "idempotency-key": unique("retry") });

export function declareIdempotency(hub: Context) {
  describe("Idempotency-Key", () => {
    const shared = useLab(hub);
    const newLab = () => openLab(hub, shared.chemist);

    async function postTwice(path: string, body: () => unknown, status: number, client = shared.chemist.try) {
      const key = newKey();
      const [first, retry] = [await client.post(path, body(), key), await client.post(path, body(), key)];
      expect(first.status).toBe(status);
      expect([retry.status, retry.body]).toEqual([status, first.body]);
      return first.body;
    }

    test("a retry gets the first answer, and adds nothing", async () => {
      const lab = await newLab();
      const { project_id } = lab;
      const { id } = await postTwice("/api/compounds", () => ({ source: "CCO", project_id }), 201);
      await postTwice(`/api/compounds/${id}/attach`, () => ({ comment: "Once" }), 200);
      await postTwice("/api/hypotheses", () => ({ project_id, title: "Once" }), 201);
      await postTwice("/api/users", () => ({ username: `user of ${lab.project_key}` }), 201, lab.admin.try);
      expect(await lab.compounds()).toHaveLength(1);
      expect(await lab.chemist.get(`/api/compounds/${id}/attachments`)).toHaveLength(1);
      expect(await lab.chemist.get("/api/hypotheses", { project_id })).toHaveLength(1);
    });

    test("a retried import is the same session, though a form's boundary differs", async () => {
      const lab = await newLab();
      await awaitImport(lab.chemist, await postTwice("/api/import/rawdata", () => [lab.row("A", "C")], 200));
      const file = () => form({ project_key: lab.project_key, file: new File(["CCO ethanol\n"], "a.smi") });
      await awaitImport(lab.chemist, await postTwice("/api/import/file", file, 200));
      expect(pluck(await lab.compounds(), "source")).toEqual(["C", "CCO"]);
    });

    test("a late retry does not undo a later write", async () => {
      const { id } = await shared.create("CCO");
      const key = newKey();
      const record = (value: number, headers = {}) =>
        shared.chemist.post(`/api/compounds/${id}/data`, { column: "IC50", value }, headers);
      await record(1, key);
      await record(2);
      await record(1, key);
      expect((await shared.read(id)).IC50).toBe(2);
    });

    test("retries that overlap add one compound", async () => {
      const lab = await newLab();
      const [key, body] = [newKey(), { source: "CCO", project_id: lab.project_id }];
      const answers = await Promise.all([1, 2, 3, 4].map(() => lab.chemist.post("/api/compounds", body, key)));
      expect(pluck(await lab.compounds(), "id")).toEqual([...new Set(pluck(answers, "id"))]);
      expect(await lab.compounds()).toHaveLength(1);
    });

    test("a key cannot stand for another request, and is each user's own", async () => {
      const lab = await newLab();
      const colleague = await createUser(hub, "colleague");
      await lab.admin.put(`/api/projects/${lab.project_id}/members/${colleague.username}`);
      const [key, body] = [newKey(), { source: "CCO", project_id: lab.project_id }];
      await lab.chemist.post("/api/compounds", body, key);
      const reused = await lab.chemist.try.post("/api/compounds", { ...body, source: "CCN" }, key);
      expectRefusal(reused, 422, "Idempotency-Key");
      await colleague.post("/api/compounds", body, key);
      expect(pluck(await lab.compounds(), "author_username")).toEqual([lab.chemist.username, colleague.username]);
    });
  });
}

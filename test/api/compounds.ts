import { describe, expect, test } from "@jest/globals";
import { A_UTC_DATE, A_VIRTUAL_ID, expectRefusal, NO_SUCH_ID, pluck } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import { ASPIRIN, ASPIRIN_KEY } from "../support/molecules.js";
import type { Context } from "./context.js";

export function declareCompounds(hub: Context) {
  describe("single compounds", () => {
    const lab = useLab(hub);
    const newPath = async (source = "CCO") => `/api/compounds/${(await lab.create(source)).id}`;

    test("POST answers 201 with the export row and its duplicates, and GET gives that row", async () => {
      const first = await lab.create(ASPIRIN);
      expect(first).toMatchObject({ id: A_VIRTUAL_ID, status: "Draft", private: false, duplicates: [] });
      const source = "OC(=O)C1=CC=CC=C1OC(C)=O";
      const { status, body } = await lab.chemist.try.post("/api/compounds", { source, project_id: lab.project_id });
      const { duplicates, ...row } = body;
      expect(status).toBe(201);
      expect(duplicates).toEqual([{ id: first.id, content_id: first.content_id, project_key: lab.project_key }]);
      expect(await lab.compounds({ registration_ids: row.id, format: "mrv" })).toEqual([row]);
      expect(await lab.chemist.get(`/api/compounds/${row.content_id}`)).toEqual(row);
      expect((await lab.chemist.get(`/api/compounds/${row.id}`, { format: "inchikey" })).source).toBe(ASPIRIN_KEY);
    });

    test("compounds made at the same moment get different IDs", async () => {
      const made = await Promise.all(Array.from({ length: 8 }, () => lab.create("CCCC")));
      expect(new Set(pluck(made, "id")).size).toBe(8);
    });

    test("bad input is refused with its cause", async () => {
      const create = (fields: object) =>
        lab.chemist.try.post("/api/compounds", { source: "CCO", project_id: lab.project_id, ...fields });
      const foreign = await (await openLab(hub, lab.chemist)).createDesignSet();
      expectRefusal(await create({ project_id: undefined }), 400, "project_id");
      expectRefusal(await create({ project_id: 987654 }), 404, "987654");
      expectRefusal(await create({ status_label: "Aproved" }), 400, "Aproved", "Approved");
      expectRefusal(await create({ private: "maybe" }), 400, "private", "maybe", "true");
      expectRefusal(await create({ designset_content_id: NO_SUCH_ID }), 404, NO_SUCH_ID);
      expectRefusal(await create({ designset_content_id: foreign.designSet.content_id }), 400, "project");
      expectRefusal(await lab.chemist.try.patch(await newPath(), { assignee_username: "nobody" }), 400, "nobody");
      expectRefusal(await create({ source: "CCO>>CC=O" }), 400, /reaction/i);
      expectRefusal(await create({ source: "C1CC" }), 400, "source", "C1CC", "ring");
    });

    test("PATCH changes the given keys, and null clears", async () => {
      const path = `${await newPath()}?format=smiles`;
      const { designSet } = await lab.createDesignSet();
      const settable = {
        designset_content_id: designSet.content_id,
        assignee_username: lab.chemist.username,
        substance_id: unique("CXN"),
      };
      const changed = await lab.chemist.patch(path, {
        ...settable,
        source: "NCC",
        status_label: "tested",
        private: true,
      });
      const kept = { source: "CCN", Formula: "C2H7N", status: "Tested", private: true };
      expect(changed).toMatchObject({ ...settable, ...kept, id: settable.substance_id });
      expect(await lab.chemist.patch(path, { private: true })).toEqual(changed);

      const cleared = { designset_content_id: null, assignee_username: null, substance_id: null };
      const previous_ids = [settable.substance_id];
      expect(await lab.chemist.patch(path, cleared)).toMatchObject({ ...cleared, ...kept, previous_ids });
      expect((await lab.read(settable.substance_id)).id).toBe(changed.virtual_id);
    });

    test("If-Match lets a change through only while the compound is as it was read", async () => {
      const path = await newPath();
      const asRead = async () => ({ "if-match": (await lab.chemist.try.get(path)).headers.get("etag") ?? "" });
      const stale = await asRead();
      expect(stale["if-match"]).toMatch(/^".+"$/);
      const changed = await lab.chemist.try.patch(path, { status_label: "Approved" }, stale);
      expect([changed.status, changed.headers.get("etag")]).toEqual([200, (await asRead())["if-match"]]);
      expectRefusal(await lab.chemist.try.patch(path, { status_label: "Rejected" }, stale), 412, "If-Match");
      expectRefusal(await lab.chemist.try.delete(path, {}, stale), 412);
      expect((await lab.chemist.patch(path, { private: true }, { "if-match": "*" })).status).toBe("Approved");

      const current = await asRead();
      const rivals = ["C", "CC", "CCC"].map((source) => lab.chemist.try.patch(path, { source }, current));
      expect(pluck(await Promise.all(rivals), "status").sort()).toEqual([200, 412, 412]);
    });

    test("one tag, or one data value, can be taken away", async () => {
      const { id } = await lab.create("CCO");
      await lab.chemist.post(`/api/tags/${id}`, { command: "Add", tags: ["a", "b, c", "d"] });
      await lab.chemist.delete(`/api/tags/${id}`, { tag: "b, c" });
      for (const value of [1, null]) await lab.chemist.post(`/api/compounds/${id}/data`, { column: "IC50", value });
      const row = await lab.read(id);
      expect([row.tags, row.IC50 ?? null]).toEqual([["a", "d"], null]);
    });

    test("writes that overlap are all kept", async () => {
      const { id } = await lab.create("CCO");
      const names = ["a", "b", "c", "d", "e", "f"];
      await Promise.all(
        names.flatMap((name) => [
          lab.chemist.post(`/api/compounds/${id}/data`, { column: name, value: name }),
          lab.chemist.post(`/api/tags/${id}`, { command: "Add", tags: [name] }),
        ]),
      );
      const row = await lab.read(id);
      expect([names.map((name) => row[name]), row.tags.sort()]).toEqual([names, names]);
    });

    test("a deleted compound is gone from every route, and its ID is not used again", async () => {
      const { id } = await lab.create("CC[Se]C");
      const path = `/api/compounds/${id}`;
      await lab.chemist.post(`${path}/attach`, { files: [{ fileName: "a.txt", content: "a" }] });
      const [{ files }] = await lab.chemist.get(`${path}/attachments`);
      expect((await lab.chemist.try.delete(path)).status).toBe(204);
      for (const gone of [path, `${path}/attachments`, `${path}/image.svg`, files[0].url]) {
        expectRefusal(await lab.chemist.try.get(gone), 404);
      }
      expectRefusal(await lab.chemist.try.post(`/api/tags/${id}`, { command: "Add", tags: ["x"] }), 404);
      expect(await lab.compounds({ structure: "[Se]" })).toEqual([]);
      const again = await lab.create("CC[Se]C");
      expect(again.id).not.toBe(id);
      expect(again.duplicates).toEqual([]);
    });

    test("PATCH, DELETE and attach refuse a substance ID that names two records", async () => {
      const other = await openLab(hub, lab.chemist);
      const substance_id = unique("CXN");
      await lab.load([lab.row("twin", "CCO", { substance_id }), other.row("twin", "CCO", { substance_id })]);
      const path = `/api/compounds/${substance_id}`;
      expectRefusal(await lab.chemist.try.patch(path, { private: true }), 409, substance_id);
      expectRefusal(await lab.chemist.try.delete(path), 409, substance_id);
      expectRefusal(await lab.chemist.try.post(`${path}/attach`, { comment: "Which?" }), 409, substance_id);
    });

    test("the history has every change, oldest first, with who made it", async () => {
      const { id } = await lab.create("CCO");
      const path = `/api/compounds/${id}`;
      await lab.chemist.post(`/api/tags/${id}`, { command: "Add", tags: ["hinge"] });
      await lab.admin.patch(path, { status_label: "Approved" });
      await lab.chemist.post(`${path}/attach`, { comment: "Ordered" });
      await lab.chemist.post(`${path}/data`, { column: "IC50", value: 12 });
      const history = await lab.chemist.get(`${path}/history`);
      const by = (username: string) => ({ type: expect.any(String), date: A_UTC_DATE, username });
      expect(history).toMatchObject([0, 1, 2, 3, 4].map((at) => by(at === 2 ? "admin" : lab.chemist.username)));
      expect(history.slice(1).map(({ data }) => JSON.stringify(data))).toEqual(
        ["hinge", "Approved", "Ordered", "IC50"].map((word) => expect.stringContaining(word)),
      );
      expect(pluck(history, "date")).toEqual(pluck(history, "date").sort());
    });

    test("the picture is an SVG, in which a match can be marked", async () => {
      const path = `${await newPath(ASPIRIN)}/image.svg`;
      const draw = (highlight = "") => lab.chemist.try.get(path, { highlight });
      const plain = await draw();
      expect(plain.headers.get("content-type")).toMatch(/^image\/svg\+xml/);
      expect(plain.text).toContain("<svg");
      expect((await draw("c1ccccc1")).text.length).toBeGreaterThan(plain.text.length);
      expect((await draw("[Br]")).text).toBe(plain.text);
      expectRefusal(await draw("c1cc("), 400, "highlight");
    });

    test("an attached page is downloaded, never shown as one of the hub's", async () => {
      const path = await newPath();
      const fileName = 'report "final" µ.html';
      await lab.chemist.post(`${path}/attach`, { files: [{ fileName, content: "<h1>Report</h1>" }] });
      const [{ author, files }] = await lab.chemist.get(`${path}/attachments`);
      expect([author, files[0].fileName]).toEqual([lab.chemist.displayName, fileName]);
      const { headers, text } = await lab.chemist.try.get(files[0].url);
      expect(text).toBe("<h1>Report</h1>");
      expect(headers.get("content-disposition")).toMatch(/^attachment; filename/);
      expect(headers.get("x-content-type-options")).toBe("nosniff");
    });
  });
}

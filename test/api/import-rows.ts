import { describe, expect, test } from "@jest/globals";
import { pluck } from "../support/client.js";
import { awaitImport, importRows, openLab, unique, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

export function declareImportRows(hub: Context) {
  describe("import rows that meet other records", () => {
    const shared = useLab(hub);
    const newLab = () => openLab(hub, shared.chemist);

    test("a row that contradicts itself or a field is an error", async () => {
      const lab = await newLab();
      const name = unique("steps");
      await lab.admin.post("/api/fields", { name, type: "number" });
      const { errors } = await importRows(lab.chemist, [
        lab.row("A", "C", { project_id: shared.project_id }),
        lab.row("B", "C", { status_id: 3 }),
        lab.row("C", "C", { raw_data: { [name]: "four" } }),
      ]);
      expect(pluck(errors, "error_cause")).toEqual([
        expect.stringMatching(/project_id/),
        expect.stringMatching(/status_id/),
        expect.stringMatching(`${name}.*four`),
      ]);
      expect([await lab.compounds(), await shared.compounds()]).toEqual([[], []]);
    });

    test("a numeric external_id is the same as its text, and keeps all its digits or is refused", async () => {
      const lab = await newLab();
      await lab.load([lab.row(17, "C"), lab.row("17", "CC")]);
      expect(await lab.compounds()).toMatchObject([{ external_id: "17", source: "CC" }]);

      // As doubles, these two are one number.
      const ids = ["9007199254740992", "9007199254740993"];
      const json = JSON.stringify(ids.map((id) => lab.row(id, "CCO"))).replace(/"(\d{16})"/g, "$1");
      const started = await lab.chemist.post("/api/import/rawdata", Buffer.from(json), {
        "content-type": "application/json",
      });
      const { errors } = await awaitImport(lab.chemist, started);
      expect(pluck(await lab.compounds({ structure: "O" }), "external_id")).toEqual(
        ids.filter((_id, at) => !pluck(errors, "record").includes(at + 1)),
      );
    });

    test("imports that overlap make each compound and design set once", async () => {
      const lab = await newLab();
      const rows = [..."ABCDE"].map((id) => lab.row(id, "CCO", { designset_title: "Once" }));
      await Promise.all([1, 2, 3].map(() => lab.load(rows)));
      expect(pluck(await lab.compounds(), "external_id")).toEqual([..."ABCDE"]);
      expect(await lab.chemist.get("/api/designsets", { project_id: lab.project_id })).toHaveLength(1);
    });

    test("a deleted compound can be imported again, as a new one", async () => {
      const lab = await newLab();
      await lab.load([lab.row("A", "CCO", { add_tags: ["old"], raw_data: { IC50: 1 } })]);
      await lab.chemist.delete(`/api/compounds/${(await lab.compounds())[0].id}`);
      await lab.load([lab.row("A", "CCO")]);
      const rows = await lab.compounds();
      expect(rows).toMatchObject([{ external_id: "A", tags: [] }]);
      expect(rows[0]).not.toHaveProperty("IC50", 1);
    });

    test("a generated virtual ID steps over those that imports gave", async () => {
      const lab = await newLab();
      const next = (id: string) => `VXN-${String(Number(id.slice(4)) + 1).padStart(7, "0")}`;
      const virtual_id = next((await lab.create("C")).id);
      await lab.load([lab.row("A", "CC", { virtual_id })]);
      await lab.create("CCC");
      expect(await lab.compounds({ registration_ids: virtual_id })).toMatchObject([{ source: "CC" }]);
    });

    test("a replaced virtual ID keeps resolving", async () => {
      const lab = await newLab();
      const [earlier, later] = [unique("IDEA"), unique("IDEA/7 #")];
      for (const virtual_id of [earlier, later]) await lab.load([lab.row("A", "CC", { virtual_id })]);
      for (const id of [earlier, later]) {
        expect(await lab.read(encodeURIComponent(id))).toMatchObject({ id: later, previous_ids: [earlier] });
      }
    });
  });
}

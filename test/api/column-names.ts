import { describe, expect, test } from "@jest/globals";
import { expectRefusal, type Json, pluck } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

const ODD_NAMES = ["a.b.c", "$price", "__proto__", "constructor", "toJSON", "_id", "IC50 (µM), 24 h", "7", '"\\'];

/** A plain look-up of `__proto__` or `constructor` would find what every object inherits. */
const ownValue = (row: Json, name: string) => Object.getOwnPropertyDescriptor(row, name)?.value;

export function declareColumnNames(hub: Context) {
  describe("column names", () => {
    const shared = useLab(hub);

    test.each(ODD_NAMES)("%s is imported, posted, filtered and sorted like any other", async (column) => {
      const lab = await openLab(hub, shared.chemist);
      await lab.load([lab.row("A", "C"), lab.row("B", "CC", { raw_data: Object.fromEntries([[column, 2]]) })]);
      const { id } = await lab.create("CCC");
      await lab.chemist.post(`/api/compounds/${id}/data`, { column, value: 1 });
      const sorted = await lab.compounds({ sort: column });
      expect(sorted.map((row) => [row.source, ownValue(row, column) ?? null])).toEqual([
        ["CCC", 1],
        ["CC", 2],
        ["C", null],
      ]);
      expect(pluck(await lab.compounds({ where: `${column}>1` }), "source")).toEqual(["CC"]);
    });

    test("a taken name gets a prefix, and never hides another value", async () => {
      const before = await shared.create("CCO");
      const names = ["id", "source", "status", "tags", "Mass", "similarity", "formattedSourceError", "data.id"];
      for (const column of names) {
        await shared.chemist.post(`/api/compounds/${before.id}/data`, { column, value: `my ${column}` });
      }
      const row = await shared.read(before.id);
      expect(row).toMatchObject({ id: before.id, source: "CCO", status: "Draft", tags: [], Mass: before.Mass });
      for (const name of names.slice(1, -1)) expect(row[`data.${name}`]).toBe(`my ${name}`);
      expect(Object.values(row)).toEqual(expect.arrayContaining(["my id", "my data.id"]));
      expect(pluck(await shared.compounds({ where: "data.status=my status" }), "id")).toEqual([before.id]);
    });

    test("a field gives way to the fixed keys, and data to a field", async () => {
      const { id } = await shared.create("CCO");
      const name = unique("batch");
      for (const field of ["assignee", name]) {
        await shared.admin.post("/api/fields", { name: field, type: "text" });
        await shared.chemist.post(`/api/compounds/${id}/additionalfield`, { name: field, value: "field" });
      }
      await shared.chemist.post(`/api/compounds/${id}/data`, { column: name, value: "data" });
      expect(await shared.read(id)).toMatchObject({
        assignee: null,
        "field.assignee": "field",
        [name]: "field",
        [`data.${name}`]: "data",
      });
    });

    test("a blank name is a 400", async () => {
      const { id } = await shared.create("CCO");
      expectRefusal(
        await shared.chemist.try.post(`/api/compounds/${id}/data`, { column: " ", value: 1 }),
        400,
        "column",
      );
    });
  });
}

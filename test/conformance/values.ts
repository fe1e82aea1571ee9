import { beforeAll, describe, expect, test } from "@jest/globals";
import { expectRefusal, NO_SUCH_ID } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

export function declareValues(target: Target) {
  describe("data and additional fields", () => {
    const lab = useLab(target);
    const [text, number, date, choice] = ["route", "steps", "due", "priority"].map(unique);
    const post = (id: string, route: string, body: unknown) =>
      lab.chemist.try.post(`/api/compounds/${id}/${route}`, body);
    const exported = async (id: string) => (await lab.compounds({ registration_ids: id }))[0];

    beforeAll(async () => {
      await lab.admin.post("/api/fields", { name: text, label: `Label of ${text}`, type: "text" });
      await lab.admin.post("/api/fields", { name: number, type: "number" });
      await lab.admin.post("/api/fields", { name: date, type: "date" });
      await lab.admin.post("/api/fields", { name: choice, type: "choice", choices: ["High", "Low"] });
    });

    describe.each([
      ["data", "column", () => "IC50"],
      ["additionalfield", "name", () => number],
    ])("POST /api/compounds/:id/%s", (route, key, name) => {
      test("it takes the content ID and every virtual or substance ID, and replaces the value", async () => {
        const { id, content_id } = await lab.create("CCO");
        const [earlier, current] = [unique("CXN"), unique("CXN")];
        for (const substance_id of [earlier, current])
          await lab.chemist.patch(`/api/compounds/${id}`, { substance_id });
        for (const [value, anyId] of [content_id, id, earlier, current, current.toLowerCase()].entries()) {
          expect((await post(anyId, route, { [key]: name(), value, unknown: "ignored" })).status).toBe(200);
          expect((await exported(id))[name()]).toBe(value);
        }
      });

      test("it moves modify_date", async () => {
        const before = await lab.create("CCO");
        await post(before.id, route, { [key]: name(), value: 1 });
        const after = await exported(before.id);
        expect(Date.parse(after.modify_date)).toBeGreaterThan(Date.parse(before.modify_date));
        expect(after.create_date).toBe(before.create_date);
      });

      test("it takes a form", async () => {
        const { id } = await lab.create("CCO");
        expect((await post(id, route, new URLSearchParams({ [key]: name(), value: "2.5" }))).status).toBe(200);
        expect((await exported(id))[name()]).toBe(2.5);
      });

      test("a substance ID on two records reaches both", async () => {
        const other = await openLab(target, lab.chemist);
        const substance_id = unique("CXN");
        await lab.load([lab.row(substance_id, "CCO", { substance_id }), other.row("A", "CCO", { substance_id })]);
        await post(substance_id, route, { [key]: name(), value: 7 });
        expect([await exported(substance_id), ...(await other.compounds())]).toMatchObject([
          { [name()]: 7 },
          { [name()]: 7 },
        ]);
      });

      test("an unknown compound is 404, and a bad body 400", async () => {
        const { id } = await lab.create("CCO");
        expectRefusal(await post(NO_SUCH_ID, route, { [key]: name(), value: 1 }), 404, NO_SUCH_ID);
        expectRefusal(await post(id, route, { value: 1 }), 400, key);
        expectRefusal(await post(id, route, { [key]: name() }), 400, "value");
        expectRefusal(await post(id, route, { [key]: name(), value: { nested: 1 } }), 400, "value", "number");
      });
    });

    test("data keeps its type", async () => {
      const { id } = await lab.create("CCO");
      const values = { IC50: 0.012, Zero: 0, Solubility: "<10", Lot: "00123", Quoted: "12", "Ki (µM)": "α ≥ 5" };
      for (const [column, value] of Object.entries(values)) await post(id, "data", { column, value });
      expect(await exported(id)).toMatchObject(values);
    });

    test("each type of field takes its values", async () => {
      const { id } = await lab.create("CCO");
      const values = { [text]: "Suzuki", [number]: 4, [date]: "2026-03-01", [choice]: "High" };
      for (const [name, value] of Object.entries(values)) await post(id, "additionalfield", { name, value });
      expect(await exported(id)).toMatchObject(values);
    });

    test("a field refuses a label, an unknown name and a value of the wrong type, and says what is allowed", async () => {
      const { id, modify_date } = await lab.create("CCO");
      const set = (name: string, value: unknown) => post(id, "additionalfield", { name, value });
      expectRefusal(await set(`Label of ${text}`, "Suzuki"), 400, `"${text}"`);
      expectRefusal(await set(`${number}s`, 1), 400, `${number}s`, `"${number}"`);
      expectRefusal(await set(number, "four"), 400, number, "four", "number");
      expectRefusal(await set(date, "soon"), 400, date, "soon", /ISO|YYYY|\d{4}-\d\d/);
      expectRefusal(await set(choice, "Urgent"), 400, choice, "Urgent", "High", "Low");
      expect((await exported(id)).modify_date).toBe(modify_date);
    });
  });
}

import { beforeAll, describe, expect, test } from "@jest/globals";
import { compoundRowProperties } from "@retort/contracts";
import { expectRefusal, type Json, pluck, type Query } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import { L_ALANINE, L_ALANINE_MOLFILE } from "../support/molecules.js";
import type { Context } from "./context.js";

const PATH = "/api/compounds/export";

export function declareExport(hub: Context) {
  describe("the added parameters of export", () => {
    const lab = useLab(hub);
    const letters = (rows: Json[]) => pluck(rows, "external_id").join("");

    beforeAll(() =>
      lab.load([
        lab.row("A", "CCCCCCCCCCCC", { raw_data: { IC50: 100, Series: "beta" }, add_tags: ["greasy", "a, b"] }),
        lab.row("B", "CCO", { raw_data: { IC50: 9, Series: "Alpha" }, add_tags: ["small"], status_label: "Tested" }),
        lab.row("C", L_ALANINE, { raw_data: { Series: "Gamma" }, status_label: "Approved" }),
        lab.row("D", "C", { raw_data: { IC50: 9, Lot: "<10" }, add_tags: ["small", "gas"] }),
        lab.row("E", "CCCO", { raw_data: { IC50: -0.5 } }),
      ]),
    );

    test.each<[Query, string]>([
      [{ tags: "small" }, "BD"],
      [{ tags: "GAS,greasy" }, "AD"],
      [{ tags: "a, b" }, "A"],
      [{ tags: "none" }, ""],
      [{ where: "cLogP<3" }, "BCDE"],
      [{ where: "Heavy atoms >= 6" }, "AC"],
      [{ where: "IC50<9" }, "E"],
      [{ where: "IC50<=9" }, "BDE"],
      [{ where: "IC50=9" }, "BD"],
      [{ where: "IC50!=9" }, "AE"],
      [{ where: "IC50>1e1" }, "A"],
      [{ where: ["IC50>-1", "IC50<10", "Mass>20"] }, "BE"],
      [{ where: "Formula=C2H6O" }, "B"],
      [{ where: "Series=Alpha" }, "B"],
      [{ where: "Lot=<10" }, "D"],
      [{ where: "IC50=9", structure: "O", tags: "small" }, "B"],
      [{ sort: "Mass" }, "DBECA"],
      [{ sort: "-Mass" }, "ACEBD"],
      [{ sort: "IC50" }, "EBDAC"],
      [{ sort: "-IC50", where: "Mass>20" }, "ABEC"],
      [{ sort: "Series" }, "BACDE"],
      [{ sort: "status" }, "ADECB"],
      [{ sort: "-id" }, "EDCBA"],
      [{ sort: "Mass", offset: 1, limit: 2 }, "BE"],
      [{ sort: "-similarity", searchType: "sim", structure: "CCCO", threshold: 0.4 }, "EB"],
    ])("%j gives %j, by GET and by POST", async (query, expected) => {
      expect(letters(await lab.compounds(query))).toBe(expected);
      expect(letters((await lab.chemist.post(PATH, { ...query, project_id: lab.project_id })).compounds)).toBe(
        expected,
      );
    });

    test.each<[Query, ...string[]]>([
      [{ where: "cLogP" }, "where", "cLogP", "<"],
      [{ where: "cLogP<low" }, "where", "low", "number"],
      [{ where: "cLgP<3" }, "where", "cLgP", "cLogP"],
      [{ sort: "Mas" }, "sort", "Mas", "Mass"],
      [{ cursor: "nonsense" }, "cursor", "nextCursor"],
      [{ threshold: 70, searchType: "sim", structure: "C" }, "threshold", "70", "1"],
      [{ queryFormat: "png", structure: "C" }, "queryFormat", "png", "smarts"],
    ])("%j is a 400", async (query, ...words) => {
      expectRefusal(await lab.chemist.try.get(PATH, { ...query, project_id: lab.project_id }), 400, ...words);
    });

    test("POST takes a long list of IDs and a drawn query", async () => {
      const strangers = Array.from({ length: 5000 }, (_, at) => `ELSEWHERE-${at}`);
      const registration_ids = [...strangers, ...pluck(await lab.compounds(), "id")];
      expect(letters((await lab.chemist.post(PATH, { registration_ids })).compounds)).toBe("ABCDE");
      const drawn = await lab.chemist.post(PATH, { registration_ids, structure: L_ALANINE_MOLFILE });
      expect(letters(drawn.compounds)).toBe("C");
    });

    test("columns narrows each row to those keys and content_id", async () => {
      const [row] = await lab.compounds({ columns: "id,Formula,IC50" });
      expect(row).toEqual({ id: expect.any(String), content_id: expect.any(String), Formula: "C12H26", IC50: 100 });
    });

    test("each column alone has the value that it has in the whole row", async () => {
      const own = await openLab(hub, lab.chemist);
      const place = { hypothesis_title: "Idea", designset_title: "Set" };
      const values = { substance_id: unique("S"), source_system: "ELN", add_tags: ["a"], raw_data: { status: 1 } };
      await own.load([own.row("A", L_ALANINE, { ...place, ...values })]);
      const [{ id }] = await own.compounds();
      await own.chemist.patch(`/api/compounds/${id}`, { assignee_username: own.chemist.username });
      const [whole] = await own.compounds({ format: "mol" });
      expect(Object.keys(compoundRowProperties).filter((key) => (whole[key] ?? null) === null)).toEqual([
        "formattedSourceError",
        "similarity",
      ]);
      for (const [key, value] of Object.entries(whole)) {
        const [row] = await own.compounds({ format: "mol", columns: key });
        expect(row).toEqual({ content_id: whole.content_id, [key]: value });
      }
    });

    test.each<Query>([{}, { sort: "IC50" }, { sort: "-IC50" }, { sort: "Series" }, { structure: "CC" }])(
      "cursors page through %j",
      async (query) => {
        const pages = [];
        let cursor = "";
        do {
          pages.push(await lab.chemist.get(PATH, { ...query, project_id: lab.project_id, limit: 2, cursor }));
          cursor = pages.at(-1).nextCursor;
        } while (cursor && pages.length < 5);
        const whole = await lab.compounds(query);
        expect(letters(pluck(pages, "compounds").flat())).toBe(letters(whole));
        expect(pluck(pages, "total")).toEqual(pages.map(() => whole.length));
        expect(pages.at(-1)).toMatchObject({ hasMore: false, nextCursor: null });
      },
    );

    test("a cursor skips nothing when earlier compounds are deleted, and reaches new ones", async () => {
      const own = await openLab(hub, lab.chemist);
      await own.load([..."ABCD"].map((id) => own.row(id, "C")));
      const { compounds, nextCursor } = await lab.chemist.get(PATH, { project_id: own.project_id, limit: 2 });
      for (const { id } of compounds) await lab.chemist.delete(`/api/compounds/${id}`);
      await own.load([own.row("E", "C")]);
      expect(letters(await own.compounds({ cursor: nextCursor }))).toBe("CDE");
    });
  });
}

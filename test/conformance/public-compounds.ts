import { beforeAll, describe, expect, test } from "@jest/globals";
import { A_CONTENT_ID, A_VIRTUAL_ID, expectRefusal, type Json, pluck } from "../support/client.js";
import { openLab, unique, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

const PATH = "/api/compounds/public";

export function declarePublicCompounds(target: Target) {
  describe(`GET ${PATH}`, () => {
    const lab = useLab(target);
    const [substance_id, virtual_id, corrected] = [unique("CXN"), unique("IDEA"), unique("CXN")];
    // The compounds of the hub's open projects are older, so they come first.
    let earlier: number;
    const ours = async (query = {}): Promise<Json> => lab.chemist.get(PATH, { offset: earlier, ...query });

    beforeAll(async () => {
      earlier = (await lab.chemist.get(PATH, { limit: 0 })).total;
      await (await openLab(target)).create("CCCl");
      await lab.load([
        lab.row("A", "CCO"),
        lab.row("B", "CCS", { visibility: 0 }),
        lab.row("C", "CCN", { substance_id, virtual_id }),
        lab.row("D", "*CC"),
      ]);
    });

    test("it lists the shared compounds of readable projects, in order of creation", async () => {
      const page = await ours({ format: "smiles" });
      const unregistered = { content_id: A_CONTENT_ID, currentId: A_VIRTUAL_ID, previousIds: [] };
      expect(page).toEqual({
        compounds: [
          { ...unregistered, source: "CCO", url: `/compounds/find/${page.compounds[0].currentId}` },
          {
            content_id: A_CONTENT_ID,
            currentId: substance_id,
            previousIds: [virtual_id],
            source: "CCN",
            url: `/compounds/find/${substance_id}`,
          },
          { ...unregistered, source: "*CC", url: `/compounds/find/${page.compounds[2].currentId}` },
        ],
        total: earlier + 3,
        limit: 1000,
        offset: earlier,
      });
    });

    test("the source is MRV unless a format is given", async () => {
      expect((await ours()).compounds[0].source).toMatch(/<cml[\s\S]*<MChemicalStruct>/);
    });

    test("offset and limit choose a page, and leave the total alone", async () => {
      const total = earlier + 3;
      expect(await ours({ offset: earlier + 1, limit: 1 })).toMatchObject({
        compounds: [{ currentId: substance_id }],
        offset: earlier + 1,
        limit: 1,
        total,
      });
      expect(await lab.chemist.get(PATH, { limit: 0 })).toEqual({ compounds: [], offset: 0, limit: 0, total });
      expect(await ours({ offset: total })).toMatchObject({ compounds: [], total });
    });

    test("a compound that the format cannot express has an error in place of a source", async () => {
      const { compounds } = await ours({ format: "inchikey" });
      expect(compounds[0].source).toBe("LFQSCWFLJHTTHZ-UHFFFAOYSA-N");
      expect(compounds[0]).not.toHaveProperty("formattedSourceError");
      expect(compounds[2]).toMatchObject({ source: null, formattedSourceError: expect.stringMatching(/inchi/i) });
    });

    test("a replaced substance ID joins the previous IDs", async () => {
      await lab.load([lab.row("C", "CCN", { substance_id: corrected })]);
      const { compounds } = await ours();
      expect(pluck(compounds, "currentId")[1]).toBe(corrected);
      expect(compounds[1].previousIds.sort()).toEqual([substance_id, virtual_id]);
    });

    test.each([
      ["offset", "-1"],
      ["limit", "many"],
      ["limit", "100001"],
      ["format", "jpeg2000"],
    ])("%s=%s is a 400", async (name, value) => {
      const reply = await lab.chemist.try.get(PATH, { [name]: value });
      expectRefusal(reply, 400, name);
      expect(reply.body.message.replaceAll(",", "")).toContain(value);
    });
  });
}

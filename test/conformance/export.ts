import { beforeAll, describe, expect, test } from "@jest/globals";
import { A_CONTENT_ID, A_UTC_DATE, A_VIRTUAL_ID, expectRefusal, pluck } from "../support/client.js";
import { createUser, openLab, useLab } from "../support/lab.js";
import { ASPIRIN, ASPIRIN_KEY } from "../support/molecules.js";
import type { Target } from "./target.js";

const PATH = "/api/compounds/export";
// Not in order of size or spelling, so that only the order of the rows can explain the order of the export.
const CHAINS = Array.from({ length: 25 }, (_, at) => "C".repeat(((at * 7) % 25) + 1));

export function declareExport(target: Target) {
  describe(`GET ${PATH}`, () => {
    const lab = useLab(target);
    const page = (query = {}) => lab.chemist.get(PATH, { project_id: lab.project_id, format: "smiles", ...query });

    beforeAll(() => lab.load(CHAINS.map((chain) => lab.row(chain, chain))));

    test("a row has every field, and the calculated ones", async () => {
      const other = await openLab(target, lab.chemist);
      const assignee = await createUser(target, "assignee");
      await lab.admin.put(`/api/projects/${other.project_id}/members/${assignee.username}`);
      const { hypothesis, designSet } = await other.createDesignSet("Acetylate", "Esters");
      const { id } = await other.create(ASPIRIN, { designset_content_id: designSet.content_id });
      await lab.chemist.patch(`/api/compounds/${id}`, { assignee_username: assignee.username, status_label: "Tested" });
      expect(await other.compounds()).toMatchObject([
        {
          id: A_VIRTUAL_ID,
          content_id: A_CONTENT_ID,
          private: false,
          project_label: other.project.label,
          project_key: other.project_key,
          project_id: other.project_id,
          designset_content_id: designSet.content_id,
          designset_title: "Esters",
          hypothesis_content_id: hypothesis.content_id,
          hypothesis_title: "Acetylate",
          author: lab.chemist.displayName,
          author_username: lab.chemist.username,
          assignee: assignee.displayName,
          assignee_username: assignee.username,
          create_date: A_UTC_DATE,
          modify_date: A_UTC_DATE,
          status: "Tested",
          source: ASPIRIN,
          tags: [],
          Mass: expect.closeTo(180.159, 2),
          "Exact mass": expect.closeTo(180.0423, 3),
          Formula: "C9H8O4",
          cLogP: expect.closeTo(1.3101, 2),
          TPSA: expect.closeTo(63.6, 2),
          "H-bond donors": 1,
          "H-bond acceptors": 3,
          "Rotatable bonds": 2,
          FSP3: expect.closeTo(0.1111, 2),
          "Heavy atoms": 13,
          "Aromatic rings": 1,
          InChIKey: ASPIRIN_KEY,
        },
      ]);
    });

    test("an absent value is null, with its key present", async () => {
      expect((await page()).compounds[0]).toMatchObject({
        designset_content_id: null,
        designset_title: null,
        hypothesis_content_id: null,
        hypothesis_title: null,
        assignee: null,
        assignee_username: null,
      });
    });

    test("by default it gives up to 1,000 compounds from the first on, as MRV", async () => {
      const reply = await lab.chemist.try.get(PATH, { project_id: lab.project_id });
      expect(reply.headers.get("content-type")).toMatch(/^application\/json/);
      expect(reply.body).toMatchObject({ total: 25, limit: 1000, offset: 0, hasMore: false });
      expect(reply.body.compounds[0].source).toMatch(/<cml[\s\S]*<MChemicalStruct>/);
    });

    test("pages give each compound once, in the order of the import", async () => {
      const pages = [];
      for (const offset of [0, 10, 20]) pages.push(await page({ offset, limit: 10 }));
      expect(pages).toMatchObject([
        { total: 25, limit: 10, offset: 0, hasMore: true },
        { total: 25, limit: 10, offset: 10, hasMore: true },
        { total: 25, limit: 10, offset: 20, hasMore: false },
      ]);
      const compounds = pluck(pages, "compounds").flat();
      expect(pluck(compounds, "source")).toEqual(CHAINS);
      expect(new Set(pluck(compounds, "id")).size).toBe(25);
    });

    test.each([
      [{ offset: 20, limit: 5 }, 5, false],
      [{ offset: 20, limit: 4 }, 4, true],
      [{ offset: 99 }, 0, false],
      [{ limit: 0 }, 0, true],
      [{ limit: 100_000 }, 25, false],
    ])("%j gives %i compounds, and hasMore is %s", async (query, count, hasMore) => {
      const { compounds, ...totals } = await page(query);
      expect(compounds).toHaveLength(count);
      expect(totals).toMatchObject({ ...query, total: 25, hasMore });
    });

    test.each([
      ["offset", "-1", /0/],
      ["offset", "1.5", /whole|integer/],
      ["limit", "many", /number|integer/],
      ["limit", "100001", /100,?000/],
      ["project_id", "kinases", /number|integer/],
      ["visibility", "secret", /mixed/],
      ["searchType", "exact", /dup/],
      ["create_date", "2d", /10y/],
      ["modify_date", "today", /10y/],
      ["create_date_before", "yesterday", /ISO/],
      ["create_date_after", "2026-02-30", /ISO/],
      ["modify_date_before", "01/02/2026", /ISO/],
      ["modify_date_after", "2026-13-01", /ISO/],
    ])("%s=%s is a 400 that says what would be right", async (name, value, right) => {
      const reply = await lab.chemist.try.get(PATH, { [name]: value });
      expectRefusal(reply, 400, name, right);
      expect(reply.body.message.replaceAll(",", "")).toContain(value);
    });
  });
}

import { beforeAll, describe, expect, test } from "@jest/globals";
import { expectRefusal, pluck, type Query } from "../support/client.js";
import { useLab } from "../support/lab.js";
import * as molecules from "../support/molecules.js";
import type { Target } from "./target.js";

const { ASPIRIN, ASPIRIN_INCHI, ASPIRIN_KEY, L_ALANINE, L_ALANINE_MOLFILE, L_ALANINE_MRV } = molecules;

const COLLECTION = {
  ester: molecules.ASPIRIN_METHYL_ESTER,
  aspirin: ASPIRIN,
  salt: "CC(=O)Oc1ccccc1C(=O)[O-].[Na+]",
  salicylic: molecules.SALICYLIC_ACID,
  caffeine: molecules.CAFFEINE,
  L: L_ALANINE,
  D: molecules.D_ALANINE,
  ethanol: "CCO",
};
const BENZENES = ["ester", "aspirin", "salt", "salicylic"];

export function declareSearch(target: Target) {
  describe("structure search", () => {
    const lab = useLab(target);

    beforeAll(() => lab.load(Object.entries(COLLECTION).map(([name, smiles]) => lab.row(name, smiles))));

    test.each<[Query, string[]]>([
      [{ structure: "c1ccccc1" }, BENZENES],
      [{ structure: "c1ccccc1", searchType: "sss" }, BENZENES],
      [{ structure: "c1ccccc1", searchType: "sub" }, BENZENES],
      [{ structure: "C1=CC=CC=C1" }, BENZENES],
      [{ structure: "C1=CC=CC=C1", queryFormat: "smarts" }, []],
      [{ structure: "[n,Na]" }, ["salt", "caffeine"]],
      [{ structure: "[Na+]" }, ["salt"]],
      [{ structure: "cO[H]" }, ["salicylic"]],
      [{ structure: "[#7]-[#6]-[#6]=[#8] |$;;;$|" }, ["L", "D"]],
      [{ structure: "CC(N)C(=O)O" }, ["L", "D"]],
      [{ structure: L_ALANINE }, ["L"]],
      [{ structure: L_ALANINE_MOLFILE, queryFormat: "mol" }, ["L"]],
      [{ structure: L_ALANINE_MRV, queryFormat: "mrv" }, ["L"]],
      [{ structure: "[U]" }, []],
      [{ searchType: "dup", structure: "OC(=O)C1=CC=CC=C1OC(C)=O" }, ["aspirin"]],
      [{ searchType: "dup", structure: ASPIRIN_INCHI }, ["aspirin"]],
      [{ searchType: "dup", structure: ASPIRIN_KEY }, ["aspirin"]],
      [{ searchType: "dup", structure: "[#6]-[#6]-[#8]" }, ["ethanol"]],
      [{ searchType: "dup", structure: L_ALANINE }, ["L"]],
      [{ searchType: "dup", structure: "CC(N)C(=O)O" }, []],
      [{ searchType: "sim", structure: L_ALANINE, threshold: 1 }, ["L", "D"]],
      [{ searchType: "sim", structure: "[#6]-[#6]-[#8]" }, ["ethanol"]],
      [{ searchType: "sim", structure: ASPIRIN_INCHI, threshold: 0.9 }, ["aspirin"]],
    ])("%j finds %j", async (query, expected) => {
      expect(pluck(await lab.compounds(query), "external_id")).toEqual(expected);
    });

    test("hits of sim carry their Tanimoto, which is at least 0.5 unless a threshold is given", async () => {
      async function scores(query: Query = {}) {
        const hits = await lab.compounds({ searchType: "sim", structure: ASPIRIN, ...query });
        return Object.fromEntries(hits.map((hit) => [hit.external_id, hit.similarity]));
      }
      const close = { aspirin: 1, ester: expect.closeTo(0.6667, 3), salt: expect.closeTo(0.6667, 3) };
      expect(await scores()).toEqual(close);
      expect(await scores({ threshold: 0.44 })).toEqual({ ...close, salicylic: expect.closeTo(0.4483, 3) });
    });

    test("hits are counted and paged like any export", async () => {
      const query = { project_id: lab.project_id, structure: "c1ccccc1", offset: 1, limit: 2 };
      expect(await lab.chemist.get("/api/compounds/export", query)).toMatchObject({
        compounds: [{ external_id: "aspirin" }, { external_id: "salt" }],
        total: 4,
        hasMore: true,
      });
    });

    test.each(["sss", "sim", "dup"])("an unreadable query for %s is a 400", async (searchType) => {
      const reply = await lab.chemist.try.get("/api/compounds/export", { structure: "c1cc(", searchType });
      expectRefusal(reply, 400, "structure", "c1cc(");
    });
  });
}

import { beforeAll, describe, expect, test } from "@jest/globals";
import { expectRefusal, pluck } from "../support/client.js";
import { type Lab, openLab, useLab } from "../support/lab.js";
import { L_ALANINE_KEY, L_ALANINE_MOLFILE } from "../support/molecules.js";
import type { Context } from "./context.js";

const CYCLOHEXANOL = "C[C@H]1CC[C@@H](O)CC1";
const PIPERAZINE = "C[C@H]1CN(C)CCN1C";

const DUPLICATES: [one: string, other: string, same: boolean][] = [
  ["CC(C)=O", "CC(C)O", false],
  ["C[C@H]1CC[C@@H](C)CC1", "C[C@@H]1CC[C@@H](C)CC1", false],
  [CYCLOHEXANOL, `${CYCLOHEXANOL} |a:1,4|`, true],
  [CYCLOHEXANOL, `${CYCLOHEXANOL} |o1:1,4|`, true],
  [CYCLOHEXANOL, `${CYCLOHEXANOL} |&1:1,4|`, true],
  [PIPERAZINE, `${PIPERAZINE} |&1:1|`, false],
  [`${PIPERAZINE} |o1:1|`, "C[C@@H]1CN(C)CCN1C |o1:1|", true],
  ["CCN", "CCN.Cl", false],
];

const SUBSTRUCTURES: [query: string, queryFormat: string, target: string, hit: boolean][] = [
  ["[O;$(O[H])]", "", "CCO", true],
  ["[#6]-[#1]", "", "O=CC=O", true],
  ["[#6]-[#1]", "", "O=C=C=O", false],
  ["N[Ch]", "", "CC(N)c1ccccc1", true],
  ["[!#6]", "", "C", false],
  ["[#6]", "", "CC", true],
  ["[#6]1-[#6]=[#6]-[#6]=[#6]-[#6]=1", "", "Cc1ccccc1", true],
  ["[#6]1-[#6]=[#6]-[#6]=[#6]-[#6]=1", "smarts", "Cc1ccccc1", false],
  ["c1ccc2ccccc2c1", "", `c1ccc2ccccc2c1${".F[P-](F)(F)(F)(F)F".repeat(9)}`, true],
  ["CC(C)c1nnc(N)[nH]1", "smiles", "CC(C)c1nc2n(n1)C1(CCCCC1)[C@@H]1CCCC[C@@H]1N2", true],
];

export function declareChemistry(hub: Context) {
  describe("chemistry over HTTP", () => {
    const lab = useLab(hub);
    let targets: Lab;

    beforeAll(async () => {
      targets = await openLab(hub, lab.chemist);
      await targets.load(SUBSTRUCTURES.map(([, , target]) => targets.row(target, target)));
    });

    test.each(DUPLICATES)("%s and %s are the same compound: %s", async (one, other, same) => {
      const [first, second] = [await lab.create(one), await lab.create(other)];
      expect(pluck(second.duplicates, "id").includes(first.id)).toBe(same);
      const registration_ids = [first.id, second.id];
      const found = async (structure: string) =>
        pluck(await lab.compounds({ structure, searchType: "dup", registration_ids }), "id");
      expect(await found(one)).toEqual(same ? registration_ids : [first.id]);
      expect(await found(other)).toEqual(same ? registration_ids : [second.id]);
    });

    test.each(SUBSTRUCTURES)("%s (%s) is in %s: %s", async (structure, queryFormat, target, hit) => {
      expect(pluck(await targets.compounds({ structure, queryFormat }), "external_id").includes(target)).toBe(hit);
    });

    test("a + that was not URL-encoded is a 400 that suggests %2B", async () => {
      expectRefusal(await lab.chemist.try.get("/api/compounds/export?structure=C[N+](C)C"), 400, "%2B");
    });

    test("a molfile with an empty title is read, also after a client trimmed it", async () => {
      const untitled = L_ALANINE_MOLFILE.replace("L-alanine", "");
      for (const source of [untitled, untitled.trim()]) expect((await lab.create(source)).InChIKey).toBe(L_ALANINE_KEY);
    });
  });
}

import { expect, test } from "@jest/globals";
import { useChemistry } from "../chemistry.fixture.js";

const { keyOf, convert } = useChemistry();
const BIARYL = "Cc1cccc(Cl)c1-c1c(C)cccc1F";
const nineCentres = (first) =>
  `C[C${first}H](N)${"[C@H](O)".repeat(8)}CO |${[1, 3, 5, 7, 9, 11, 13, 15, 17].map((atom, group) => `&${group + 1}:${atom}`)}|`;

test.each([
  ["C[C@H]1CC[C@@H](O)CC1", "C[C@H]1CC[C@@H](O)CC1 |a:1,4|"],
  ["C[C@H]1CC[C@@H](O)CC1", "C[C@H]1CC[C@@H](O)CC1 |o1:1,4|"],
  ["C[C@H]1CC[C@@H](O)CC1", "C[C@H]1CC[C@@H](O)CC1 |&1:1,4|"],
  ["C[C@H]1CN(C)CCN1C |o1:1|", "C[C@@H]1CN(C)CCN1C |o1:1|"],
  ["C[C@H]1CN(C)CCN1C |&1:1|", "CN1CCN(C)C[C@H]1C |&7:7|"],
  ["C[C@H](N)c1cc[nH]n1 |&1:1|", "C[C@@H](N)c1ccn[nH]1 |&1:1|"],
  ["[#6]-[#6]-[#8]", "CCO"],
  ["[CH3:1]CO", "[H]OCC"],
  ["*[C@H]1CC[C@@H](C)CC1", "*[C@H]1CC[C@@H](C)CC1 |&1:1,4|"],
  ["N->[Pt]", "[Pt]<-[NH3:2]"],
  ["*CCO* |Sg:n:1,2,3:n:ht|", "*OCC* |Sg:n:1,2,3:m:ht|"],
  [nineCentres("@"), nineCentres("@@")],
])("%s is %s", async (one, other) => expect(await keyOf(one)).toBe(await keyOf(other)));

test.each([
  ["CC(C)=O", "CC(C)O"],
  ["C[C@H]1CC[C@@H](C)CC1", "C[C@@H]1CC[C@@H](C)CC1"],
  ["C[C@H]1CN(C)CCN1C", "C[C@H]1CN(C)CCN1C |&1:1|"],
  ["C[C@H]1CN(C)CCN1C |o1:1|", "C[C@H]1CN(C)CCN1C |&1:1|"],
  ["C[C@H](N)[C@H](O)CC |&1:1,3|", "C[C@H](N)[C@H](O)CC |&1:1,&2:3|"],
  ["C[C@H](N)[C@H](O)CC |&1:1,3|", "C[C@H](N)[C@@H](O)CC |&1:1,3|"],
  ["C/C=C/[C@H](N)C |&1:3|", "C/C=C\\[C@H](N)C |&1:3|"],
  ["CC(=O)O", "CC(=O)[O-].[Na+]"],
  ["*[C@H]1CC[C@@H](C)CC1", "*[C@H]1CC[C@H](C)CC1"],
  ["OCCO |Sg:n:1,2,3:n:ht|", "OCCO"],
  [`${BIARYL} |wU:7.6|`, `${BIARYL} |wD:7.6|`],
  [`${BIARYL} |wU:7.6|`, BIARYL],
])("%s is not %s", async (one, other) => expect(await keyOf(one)).not.toBe(await keyOf(other)));

test("an atropisomer keeps its identity in a drawing, and a racemic axis forgets which one was drawn", async () => {
  expect(await keyOf(await convert(`${BIARYL} |wU:7.6|`, "mrv"))).toBe(await keyOf(`${BIARYL} |wU:7.6|`));
  expect(await keyOf(`${BIARYL} |wU:7.6,&1:7|`)).toBe(await keyOf(`${BIARYL} |wD:7.6,&1:7|`));
  expect(await keyOf(`${BIARYL} |wU:7.6,&1:7|`)).not.toBe(await keyOf(`${BIARYL} |wU:7.6|`));
});

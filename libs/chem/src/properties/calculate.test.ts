import { expect, test } from "@jest/globals";
import { unpickle } from "@retort/search/entry";
import fc from "fast-check";
import { loadToolkit } from "../molecule/toolkit.js";
import { calculate } from "./calculate.js";

const toolkit = await loadToolkit();
const RDKIT_NAMES = {
  Mass: "amw",
  "Exact mass": "exactmw",
  cLogP: "CrippenClogP",
  TPSA: "tpsa",
  "H-bond donors": "NumHBD",
  "H-bond acceptors": "NumHBA",
  "Rotatable bonds": "NumRotatableBonds",
  FSP3: "FractionCSP3",
  "Heavy atoms": "NumHeavyAtoms",
  "Aromatic rings": "NumAromaticRings",
};
const ATOMS =
  "C C C C N N O O S P B F Cl Br I [SiH2] [Si] [13CH2] [N+] [NH+] [NH2+] [NH3+] [NH4+] [N-] [NH-] [O-] [O+] [OH+] [S+] [S-] [P+] [B-] [Cl-] [I+] C(=O) C(=N) C(=S) S(=O) S(=O)(=O) P(=O) C(C)(C) C(F)(F) [N+](=O) [N+]([O-]) C1CN1 C1OC1 N1CC1 c1ccccc1 c1ccncc1 n1cccc1 c1cc[nH]c1 c1ccoc1 c1ccsc1 c1cc[n+]cc1 [n+]1ccccc1 c1nn[n-]n1 c1ccc[nH]c1 c1cc[o+]cc1 c1ccpcc1".split(
    " ",
  );

test("the fields equal RDKit's own descriptors on random molecules", () => {
  const step = fc.tuple(fc.constantFrom("", "", "", "", "=", "#"), fc.constantFrom(...ATOMS), fc.boolean());
  const spell = (steps) =>
    steps
      .map(([bond, atom, isBranch], index) => (index === 0 ? atom : isBranch ? `(${bond}${atom})` : bond + atom))
      .join("");
  const differences = [];
  let compared = 0;
  for (const smiles of fc.sample(fc.array(step, { minLength: 1, maxLength: 5 }).map(spell), {
    seed: 6,
    numRuns: 12_000,
  })) {
    const mol = toolkit.rdkit.get_mol(smiles);
    if (!mol) continue;
    const ours = calculate(toolkit, mol, unpickle(mol));
    const theirs = JSON.parse(mol.get_descriptors());
    mol.delete();
    compared++;
    for (const [field, name] of Object.entries(RDKIT_NAMES)) {
      if (!(Math.abs(ours[field] - theirs[name]) < 1e-9))
        differences.push(`${smiles} ${field}: ${ours[field]}, not ${theirs[name]}`);
    }
  }
  expect(differences.slice(0, 20)).toEqual([]);
  expect(compared).toBeGreaterThan(3000);
});

test.each([
  ["CC(=O)Oc1ccccc1C(=O)O", "C9H8O4"],
  ["Cl", "HCl"],
  ["[2H]C(Cl)(Cl)Br", "CHBrCl2"],
  ["[O-]S(=O)(=O)[O-]", "O4S-2"],
  ["C[NH3+]", "CH6N+"],
])("%s has the formula %s", (smiles, formula) => {
  const mol = toolkit.parse(smiles);
  expect(calculate(toolkit, mol, unpickle(mol)).Formula).toBe(formula);
});

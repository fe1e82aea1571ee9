import { afterAll, describe, expect, test } from "@jest/globals";
import { createStructureIndex, QueryError } from "./index.js";
import { matchedParts } from "./query.js";
import { entryOf, hitsOf, rdkit, withMol } from "./rdkit.fixture.js";

const index = createStructureIndex();
afterAll(() => index.close());

/** Asks both the index and the highlighter, which must agree. */
async function matches(text, target, readAs = "auto") {
  index.put(0, entryOf(target));
  const hit = (await hitsOf(index, text, readAs)).length > 0;
  expect(withMol(target, (mol) => matchedParts(rdkit, mol, { text, readAs })).atoms.length > 0).toBe(hit);
  return hit;
}

function drawing(atoms, bonds, extra = []) {
  const table = [
    ["BEGIN CTAB", `COUNTS ${atoms.length} ${bonds.length} 0 0 0`, "BEGIN ATOM"],
    atoms.map((atom, i) => `${i + 1} ${atom.replace(/^\S+/, "$& 0 0 0 0")}`),
    ["END ATOM", "BEGIN BOND", ...bonds.map((bond, i) => `${i + 1} ${bond}`), "END BOND", ...extra, "END CTAB"],
  ].flat();
  return `\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\n${table.map((line) => `M  V30 ${line}\n`).join("")}M  END\n`;
}

const ring = (...orders) => orders.map((order, i) => `${order} ${i + 1} ${((i + 1) % orders.length) + 1}`);

describe("hydrogens", () => {
  test.each([
    ["[O;$(O[H])]", "CCO", true],
    ["[O;$(O[H])]", "COC", false],
    ["[C;$(C[O;$(O[H])])]", "CCO", true],
    ["[O;!$(O[H])]", "CCO", false],
    ["[#6]-[#1]", "O=CC=O", true],
    ["[#6]-[#1]", "O=C=C=O", false],
    ["[HC]=O", "CC=O", true],
    ["[H]N([H])C", "CNC", false],
    ["N[Ch]", "NCc1ccccc1", true],
    ["N[Ch]", "CC(N)c1ccccc1", true],
    ["[!#6]", "C", false],
    ["C[2H]", "CC", false],
    ["C[2H]", "[2H]CC", true],
    ["C[H]", "[2H]C(F)(F)F", true],
    ["[H][H]", "[H][H]", true],
    ["[Fe]~[#1]~[Fe]", "[Fe][H]->[Fe]", true],
    ["[Fe]~[#1]~[Fe]", "[FeH2].[FeH2]", false],
  ])("%s in %s: %s", async (query, target, hit) => {
    expect(await matches(query, target)).toBe(hit);
  });

  // RDKit's MergeQueryHs loses what these ask for.
  describe.each(["smarts", "smiles"])("written as atoms in %s", (readAs) => {
    test.each([
      "[H][C@](N)(O)C",
      "N[C@@]([H])(O)C",
      "N[C@](O)([H])C",
      "N[C@@](O)(C)[H]",
      "[H][C@]1(F)CCO1",
      "[H]/C(C)=C/C",
      "[H]/C(C)=C(/[H])F",
    ])("keep the stereo of %s", async (query) => {
      const opposite = query.includes("@")
        ? query.replace(/@+/, (at) => (at === "@" ? "@@" : "@"))
        : query.replace("/", "\\");
      expect([await matches(query, query, readAs), await matches(query, opposite, readAs)]).toEqual([true, false]);
    });

    test("keep their neighbour's charge and isotope", async () => {
      expect(await matches("C[N+]([H])([H])[H]", "C[NH3+]", readAs)).toBe(true);
      expect(await matches("[H][O+]=C", "[OH+]=C", readAs)).toBe(true);
      expect(await matches("[H][N-]C", "NC", readAs)).toBe(false);
      expect(await matches("[H][13C]([H])([H])C", "CC", readAs)).toBe(false);
    });
  });
});

describe("a Kekulé ring", () => {
  test.each([
    ["C1=CC=CC=C1", "Cc1ccccc1"],
    ["[#6]1-[#6]=[#6]-[#6]=[#6]-[#6]=1", "Cc1ccccc1"],
    ["C1=CC=C2C=CC=CC2=C1", "c1ccc2ccccc2c1"],
    ["C1=CC=CC=C1C1=CC=CN1", "c1ccccc1-c1cccn1C"],
    ["[H]N1C=CC=C1", "c1cc[nH]c1"],
    ["O=C1C=CC=CN1", "O=c1cccc[nH]1"],
    ["O=C1NC(=O)NC(=O)N1", "O=c1[nH]c(=O)[nH]c(=O)[nH]1"],
    ["C[N+]1=CC=CC=C1", "C[n+]1ccccc1"],
    ["CN1=CC=CC=C1", "C[n+]1ccccc1"],
    ["[C,N]1=CC=CC=C1", "c1ccncc1"],
    ["[O,S]1C=CC=C1", "c1ccsc1"],
    ["*1=*C=CC=C1", "c1ccnnc1"],
    ["[CH]1=[C;X3]C=CC=C1", "c1ccccc1"],
    ["c1ccc2C=CNc2c1", "c1ccc2[nH]ccc2c1"],
    ["c1cc2C=CC=Cc2n1", "c1ccc2[nH]ccc2c1"],
    ["O[$(C1=CC=CC=C1)]", "Oc1ccccc1"],
  ])("%s finds %s, unless it is strict SMARTS", async (query, target) => {
    expect([await matches(query, target), await matches(query, target, "smarts")]).toEqual([true, false]);
  });

  test.each([
    ["C1=CSC=C1", "O=S1(=O)C=CC=C1", true],
    ["C1=CC=CC=C1", "C1CCCCC1", false],
    ["C1=CC=CCC1", "c1ccccc1", false],
    ["C1CCCCC1", "c1ccccc1", false],
    ["C=CC=C", "c1ccccc1", false],
    ["O=C1C=CC(=O)C=C1", "O=C1c2ccccc2C(=O)c2ccccc12", false],
    ["c1ccc2C=CCc2c1", "c1ccc2c(c1)Cc1ccccc12", false],
    ["CC1=CC=CC=C1", "c1ccccc1-c1ccccc1", false],
    ["[H]N1C=CC=C1", "Cn1cccc1", false],
  ])("%s in %s: %s", async (query, target, hit) => {
    expect(await matches(query, target)).toBe(hit);
  });
});

test.each([
  ["[#6]", "CC", "auto"],
  ["c1ccc2ccccc2c1", `c1ccc2ccccc2c1${".F[P-](F)(F)(F)(F)F".repeat(9)}`, "auto"],
  ["CC(C)c1nnc(N)[nH]1", "CC(C)c1nc2n(n1)C1(CCCCC1)[C@@H]1CCCC[C@@H]1N2", "smiles"],
  ["  CCO\n", "CCO", "auto"],
])("%s is in %s (%s)", async (query, target, readAs) => {
  expect(await matches(query, target, readAs)).toBe(true);
});

test("a dative bond matches in its own direction only", async () => {
  expect(await matches("Cl*<-*", "N->[Pt]Cl")).toBe(true);
  expect(await matches("Cl*->*", "N->[Pt]Cl")).toBe(false);
});

test('"as drawn" in CXSMARTS counts the bonds of the query', async () => {
  expect([await matches("CNC |s:1:*|", "CNC"), await matches("CNC |s:1:*|", "CN(C)C")]).toEqual([true, false]);
  expect([await matches("CNC |rb:1:*|", "CNC"), await matches("CNC |rb:1:*|", "C1NC1")]).toEqual([true, false]);
});

describe("a drawn query", () => {
  const carbons = (count) => Array(count).fill("C");
  test.each([
    ["a Kekulé ring", drawing(carbons(6), ring(2, 1, 2, 1, 2, 1)), "Cc1ccccc1", "C1=CC=CCC1"],
    ["an atom list in a ring", drawing(["[N,P]", ...carbons(5)], ring(2, 1, 2, 1, 2, 1)), "c1ccncc1", "c1ccccc1"],
    ["any atom in a ring", drawing(["A", ...carbons(4)], ring(1, 2, 1, 2, 1)), "c1ccoc1", "C1CCOC1"],
    ["aromatic bonds and no hydrogen", drawing(["N", ...carbons(4)], ring(4, 4, 4, 4, 4)), "Cn1cccc1", "C1CCNC1"],
    ["an open aromatic ring", drawing(["N", "C"], ["4 1 2"]), "c1ccncc1", "Nc1ccccc1"],
    ["a NOT list", drawing(["C", '"NOT[C,N]"'], ["1 1 2"]), "CCO", "CCN"],
    ["a heteroatom", drawing(["C", "Q"], ["1 1 2"]), "CS", "CC"],
    ["an R-group", drawing(["O", "C", "R# RGROUPS=(1 1)"], ["1 1 2", "1 1 3"]), "COC", "CO"],
    ["a hydrogen", drawing(["C", "O", "H"], ["1 1 2", "1 2 3"]), "CO", "COC"],
    ["a hydrogen count", drawing(["C", "N HCOUNT=2"], ["1 1 2"]), "CN", "CNC"],
    ["a substitution count", drawing(["C", "N SUBST=2"], ["1 1 2"]), "CNC", "CN(C)C"],
    ["a ring bond count", drawing(["C", "N RBCNT=2"], ["1 1 2"]), "C1CN1", "CNC"],
    ["an unsaturated atom", drawing(["C UNSAT=1", "N"], ["1 1 2"]), "O=CN", "CCN"],
    ["a single or double bond", drawing(["C", "N"], ["5 1 2"]), "C=N", "C#N"],
    ["a double or aromatic bond", drawing(["C", "N"], ["7 1 2"]), "c1ccncc1", "CN"],
    ["any bond", drawing(["C", "N"], ["8 1 2"]), "C#N", "CON"],
    ["a chain bond", drawing(["C", "N"], ["1 1 2 TOPO=2"]), "CN", "C1CN1"],
    ["a wedge", withMol("C[C@H](N)O", (mol) => mol.get_molblock()), "CC[C@H](N)O", "CC[C@@H](N)O"],
    ["a crossed bond", withMol("CC=CC", (mol) => mol.get_molblock()), "C/C=C\\C", "CCCC"],
    ["a trans bond", withMol("C/C=C/C", (mol) => mol.get_molblock()), "CC/C=C/C", "CC/C=C\\C"],
  ])("with %s", async (_, text, hit, miss) => {
    expect([await matches(text, hit, "molblock"), await matches(text, miss, "molblock")]).toEqual([true, false]);
  });
});

test.each([
  ["C[N ](C)C", "auto", /%2B/],
  ["C[NH3 ]", "smiles", /%2B/],
  ["CC O", "auto", /space/],
  ["CC\nCO", "smarts", /line break/],
  [" ", "auto", /empty/],
  ["C–C", "auto", /ASCII/],
  ["C1CC", "auto", /SMARTS: unclosed ring/],
  ["CC[Qq]", "smarts", /syntax error near character \d/],
  ["C>>C", "auto", /SMARTS/],
  ["c1cccc1", "smiles", /SMILES: .*kekulize/],
  ["[C,N]", "smiles", /SMILES/],
  ["CCC |LN:1:1.3|", "auto", /link node/],
  ["C1CCC1.*C |m:4:0.1|", "auto", /variable attachment/],
  [`${"[$(".repeat(500)}C${")]".repeat(500)}`, "auto", /deep/],
  [`[${"!#2;".repeat(3000)}C]`, "auto", /too many tests/],
  [`C${"-,".repeat(3000)}=C`, "auto", /too many tests/],
  ["C".repeat(2000), "smiles", /2000 atoms/],
  ["CCO", "molblock", /M {2}END/],
  ["junk\nM  END\n", "molblock", /molfile/],
  [drawing([], []), "molblock", /no atoms|molfile/],
  [drawing(["C", "C", "C"], ["1 1 2", "1 2 3"], ["LINKNODE 1 3 2 2 1 2 3"]), "molblock", /link node/],
])("unreadable query %# is refused with its cause", async (text, readAs, message) => {
  const error = await hitsOf(index, text, readAs).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(QueryError);
  expect(error.message).toMatch(message);
  expect(() => withMol("C", (mol) => matchedParts(rdkit, mol, { text, readAs }))).toThrow(QueryError);
});

test("matched parts are numbered as in the molecule", () => {
  const parts = withMol("CCC(=O)OC", (mol) => matchedParts(rdkit, mol, { text: "O=CO", readAs: "auto" }));
  expect(parts).toEqual({ atoms: [3, 2, 4], bonds: [2, 3] });
});

import { expect, test } from "@jest/globals";
import { chooser, compareWithRdkit, withMol } from "./rdkit.fixture.js";
import { ATOM_PRIMITIVES, BOND_PRIMITIVES, STRUCTURES } from "./structures.fixture.js";

// For a longer run: RETORT_FUZZ_SEED=7 RETORT_FUZZ_QUERIES=50000 npm run jest -- differential --testTimeout 3600000
const SEED = Number(process.env["RETORT_FUZZ_SEED"] ?? 1);
const QUERIES = Number(process.env["RETORT_FUZZ_QUERIES"] ?? 600);

const asSmarts = (text) => ({ text, readAs: "smarts" });

async function expectAgreement(queries, shareWithHits) {
  const { differences, matched } = await compareWithRdkit(STRUCTURES, queries);
  expect(differences).toEqual([]);
  expect(matched).toBeGreaterThan(queries.length * shareWithHits);
}

test("every atom primitive, and its negation", async () => {
  await expectAgreement(ATOM_PRIMITIVES.flatMap((test) => [`[${test}]`, `[!${test}]`]).map(asSmarts), 0.9);
});

test("every bond primitive, alone and in pairs", async () => {
  const signed = BOND_PRIMITIVES.flatMap((bond) => [bond, `!${bond}`]);
  const pairs = signed.flatMap((a) => BOND_PRIMITIVES.flatMap((b) => [`${a},${b}`, `${a};${b}`]));
  const dative = ["N->*", "N<-*", "*->[Pt]", "[Pt]<-N", "N->[Pt]<-N", "n->[Zn]Cl", "C1CN->[Cu]<-N1", "C1CN~*~N1"];
  await expectAgreement([...["", ...signed, ...pairs].map((bond) => `*${bond}*`), ...dative].map(asSmarts), 0.7);
});

test("CXSMARTS labels and counts", async () => {
  const labels = ["A_p", "AH_p", "Q_e", "QH_p", "X_p", "XH_p", "M_p", "MH_p", "star_e"];
  const counts = ["rb:0:0", "rb:0:2", "rb:0:3", "rb:0:4", "s:0:1", "s:0:3", "u:0"];
  const queries = [...labels.map((label) => `C* |$;${label}$|`), ...counts.map((count) => `[#6]~[#7] |${count}|`)];
  await expectAgreement(queries.map(asSmarts), 0.7);
});

test("every structure as a query, in each notation", async () => {
  const plain = STRUCTURES.filter((smiles) => !smiles.includes("[H]/"));
  const queries = plain.flatMap((smiles) => [
    { text: smiles, readAs: "smiles" },
    { text: withMol(smiles, (mol) => mol.get_smarts()), readAs: "smarts" },
    { text: withMol(smiles, (mol) => mol.get_v3Kmolblock()), readAs: "molblock" },
  ]);
  await expectAgreement(queries, 0.95);
});

test("random patterns", async () => {
  const { below, pick } = chooser(SEED);
  const common = ["*", "*", "C", "c", "[#6]", "[#6]", "N", "O", "a", "A", "[!#6]"];
  const primitive = (depth) => (depth < 2 && below(5) === 0 ? `$(${pattern(depth + 1)})` : pick(ATOM_PRIMITIVES));
  const term = (depth) => (below(3) === 0 ? "!" : "") + primitive(depth);
  const atom = (depth) => {
    if (below(3) > 0) return pick(common);
    return `[${Array.from({ length: below(3) }, () => term(depth) + pick([",", ",", ";", "&"])).join("")}${term(depth)}]`;
  };
  const bond = () => pick(["", "", "", "~", "~", "-", "=", ":", "@", "!@", "-,=", "=,:", "!-", "-;@"]);
  function pattern(depth) {
    const atoms = Array.from({ length: 1 + below(depth === 0 ? 7 : 3) }, () => atom(depth));
    if (atoms.length > 2 && below(3) === 0) {
      atoms[0] += "1";
      atoms[atoms.length - 1] += `${bond()}1`;
    }
    return atoms.reduce((text, next) => {
      const join = below(12);
      return join === 0 && depth === 0
        ? `${text}.${next}`
        : join < 3
          ? `${text}(${bond()}${next})`
          : text + bond() + next;
    });
  }
  await expectAgreement(
    Array.from({ length: QUERIES }, () => asSmarts(pattern(0))),
    0.3,
  );
});

test("random stereo patterns", async () => {
  const { below, pick } = chooser(SEED);
  const arm = () => pick(["*", "*", "C", "C", "N", "O", "F", "[#6]~*", "[!#6]", "C(=O)"]);
  const hand = () => pick(["@", "@@"]);
  const side = () => pick(["/", "\\"]);
  const shapes = [
    () => `${arm()}[C${hand()}H](${arm()})${arm()}`,
    () => `[C${hand()}H](${arm()})(${arm()})${arm()}`,
    () => `${arm()}[${pick(["C", "*", "S", "P"])}${hand()}](~${arm()})${arm()}`,
    () => `${arm()}[*${hand()}](~${arm()})(${arm()})${arm()}`,
    () => `${arm()}[C${hand()}]${arm()}`,
    () => `${arm()}[C${hand()}H](${arm()})[C${hand()}H](${arm()})${arm()}`,
    () => `${arm()}[C${hand()}H]1**[C${hand()}H](${arm()})**1`,
    () => `${arm()}${side()}C=${pick(["C", "N", "*"])}${side()}${arm()}`,
    () => `${arm()}${side()}C(${arm()})=C(${side()}${arm()})${arm()}`,
    () => `${arm()}C(${side()}${arm()})=C${side()}${arm()}`,
    () => `*${side()}C=C${side()}C=C${side()}*`,
  ];
  const query = () => (below(4) === 0 ? `[${pick(["", "!"])}$(${pick(shapes)()})]O` : pick(shapes)());
  await expectAgreement(
    Array.from({ length: QUERIES }, () => asSmarts(query())),
    0.25,
  );
});

import { describe, expect, test } from "@jest/globals";
import {
  ALANINE_ATOMS,
  alanineBonds,
  D_ALANINE,
  ethanol,
  L_ALANINE,
  molfile,
  mrv,
  mrvMolecule,
  useChemistry,
} from "../chemistry.fixture.js";
import { ChemistryError } from "../index.js";

const { chemistry, analyse, smilesOf, convert } = useChemistry();
const chain = (middle, inside) => mrv(mrvMolecule(["N 0 0", middle, "O 2.6 0"], ["1 2 1", "2 3 1"], inside));
const multiple = (count) =>
  chain("C 1.3 0.75", `<molecule id="sg1" role="MultipleSgroup" atomRefs="a2" title="${count}"/>`);
const cdxml = (text = "") =>
  `<?xml version="1.0"?><!DOCTYPE CDXML SYSTEM "cdxml.dtd" [<!ENTITY e "x">]><CDXML><page><fragment id="1"><n id="2" p="0 0"/>
   <n id="3" p="12 7" Element="8"/><b id="4" B="2" E="3"/></fragment><t><s>${text}</s></t></page></CDXML>`;
const withoutCoordinates = (parity) => molfile([`C 0 0 ${parity}`, "N", "C", "C", "O", "O"], alanineBonds(0));
const butene = (y) => [
  ["C -0.75 1.3", "C 0 0", "C 1.5 0", `C 2.25 ${y}`],
  ["1 2 1", "2 3 2", "3 4 1"],
];
const pyrrole = molfile(
  ["N 0 1.3", "C 1.2 0.4", "C 0.75 -1", "C -0.75 -1", "C -1.2 0.4"],
  ["1 2 4", "2 3 4", "3 4 4", "4 5 4", "5 1 4"],
  {
    properties: ["M  STY  1   1 DAT", "M  SAL   1  1   1", "M  SDT   1 MRV_IMPLICIT_H", "M  SED   1 IMPL_H1"],
  },
);

test.each([
  ["a molfile with an empty title", ethanol(), "CCO"],
  ["the same, trimmed", ethanol().trim(), "CCO"],
  ["a molfile with CRLF and a BOM", `\ufeff${ethanol("x").replaceAll("\n", "\r\n")}`, "CCO"],
  ["an aromatic NH from Marvin", pyrrole, "c1cc[nH]c1"],
  ["a molfile's wedge", molfile(ALANINE_ATOMS, alanineBonds(1)), L_ALANINE],
  ["an MRV's wedge", mrv(mrvMolecule(ALANINE_ATOMS, alanineBonds("W"))), L_ALANINE],
  ["an MRV's hashed bond", mrv(mrvMolecule(ALANINE_ATOMS, alanineBonds("H"))), D_ALANINE],
  [
    "a CML's wedge",
    `<cml>${mrvMolecule(ALANINE_ATOMS, alanineBonds("W")).replace(' molID="m1"', "")}</cml>`,
    L_ALANINE,
  ],
  ["a drawn Z bond", mrv(mrvMolecule(...butene(1.3))), "C/C=C\\C"],
  ["a drawn E bond", mrv(mrvMolecule(...butene(-1.3))), "C/C=C/C"],
  ["an odd parity: N, COOH, CH3 clockwise", withoutCoordinates(1), D_ALANINE],
  ["an even parity", withoutCoordinates(2), L_ALANINE],
  [
    "atoms as lists, with no bond IDs or root",
    '<MDocument><molecule><atomArray atomID="a b" elementType="C O" isotope="13 0" formalCharge="0 -1"/><bondArray><bond atomRefs2="a b" order="1"/></bondArray></molecule></MDocument>',
    "[13CH3][O-]",
  ],
  ["a multiple group", multiple(4), "NCCCCO"],
  [
    "a salt in nested CML",
    '<molecule><molecule><atomArray><atom id="a" elementType="Na" formalCharge="1"/></atomArray></molecule><molecule><atomArray><atom id="b" elementType="Cl" formalCharge="-1"/></atomArray></molecule></molecule>',
    "[Cl-].[Na+]",
  ],
  ["CDXML with a DOCTYPE", cdxml(), "CO"],
  ["an InChI with stereo", "InChI=1S/C3H7NO2/c1-2(4)3(5)6/h2H,4H2,1H3,(H,5,6)/t2-/m0/s1", L_ALANINE],
  ["an amide's InChI", "InChI=1S/C2H5NO/c1-2(3)4/h1H3,(H2,3,4)", "CC(N)=O"],
  ["deuterium and a proton beside a plain hydrogen", "[H]C([2H])O.[H+]", "[2H]CO.[H+]"],
  ["a chiral ring nitrogen", "CCC[N@]1C(C)C1CC", "CCC[N@]1C(C)C1CC"],
  ["a chain deeper than RDKit's own stack", "C".repeat(1100), "C".repeat(1100)],
])("reads %s", async (_, source, smiles) => expect(await smilesOf(source)).toBe(smiles));

test("a wedge to an abbreviation is read against its R atom, wherever the hidden atoms lie", async () => {
  const atoms = ["C 0 0", "N 0 1.5", 'R -1.3 -0.75 sgroupRef="sg1"', "C 1.3 -0.75"];
  const acid = `<molecule id="sg1" role="SuperatomSgroup" title="COOH"><atomArray atomID="x y z" elementType="C O O"
    attachmentPoint="1 0 0" x2="20 21.3 20" y2="9 9.75 7.5"/><bondArray><bond atomRefs2="x y" order="1"/><bond atomRefs2="x z" order="2"/></bondArray></molecule>`;
  const source = mrv(mrvMolecule(atoms, ["1 2 1 W", "1 3 1", "1 4 1"], acid));
  expect(await smilesOf(source)).toBe(L_ALANINE);
  expect(await convert(source, "mol")).toContain("M  SMT   1 COOH");
  expect(await convert(await convert(source, "mol"), "mrv")).toMatch(/role="SuperatomSgroup" title="COOH"><atomArray>/);
});

test.each([
  ["", /empty/],
  ["CC O", /ends at a space, and "O" follows/],
  ["CCO\nCCN", /several lines/],
  ["CCé", /the character "é"/],
  ["C1CC", /unclosed ring/],
  ["CC(C)(C)(C)C", /Atom 2 \(C\) has a valence of 5/],
  ["c1ccnc1", /no Kekulé form/],
  ["CC>>C=C", /reaction/],
  ["[C,N]C", /query/],
  ["C~C", /query/],
  ["C:CBr", /aromatic bond outside/],
  ["*C |$_R1;$|", /R-group/],
  ["CC |$OMe;$|", /label "OMe"/],
  ["C[C@H](N)O |&1:7|", /names atom 7/],
  ["CC=[C@]=CC", /allene/],
  ['{"rdkitjson":{"version":12},"molecules":[]}', /no known structure format/],
  ["InChI=1S/nothing", /InChI cannot be read/],
  ["C".repeat(2001), /2001 atoms, and the limit is 2000/],
  [" ".repeat(300_000), /limit is 262144/],
  [`${ethanol()}$$$$\n${ethanol()}$$$$\n`, /holds 2 records/],
  [ethanol().replace("M  END", ""), /cut short/],
  [molfile(["C 0 0", "C 1.5 0"], ["1 2 1"], { properties: ["A    2", "OMe"] }), /label "OMe"/],
  [molfile(["C 0 0", "Boc 1.5 0"], ["1 2 1"]), /label "Boc"/],
  [molfile(["C", "N", "C", "C", "O", "O"], alanineBonds(1)), /wedge.*without coordinates/],
  [mrv(mrvMolecule([], [])), /empty/],
  [mrv("<reaction><reactantList/></reaction>"), /reaction/],
  [chain('C 1.3 0.75 mrvQueryProps="L,N,O:"'), /query atom \[N,O\]/],
  [chain('C 1.3 0.75 mrvPseudo="resin"'), /label "resin"/],
  [chain('C 1.3 0.75 formalCharge="one"'), /formalCharge="one"/],
  [multiple(1e9), /limit is 2000/],
  [cdxml("&e;"), /undefined entity/],
])("refusal %# names its cause", async (source, message) => await expect(analyse(source)).rejects.toThrow(message));

describe("queries", () => {
  test.each([
    ["[#6]-[#6@H](-[#7])-[#6](-[#8])=O", L_ALANINE],
    ["[#6]-[#6@@H](-[#7+])-[#6](-[#8-])=O", "C[C@@H]([NH3+])C(=O)[O-]"],
    ["[#6]-c1cc[nH]c1", "Cc1cc[nH]c1"],
    ["[#6]1:[#6]:[#7;H1]:[#6]:[#7]:1", "c1c[nH]cn1"],
    ["[#6]-1=[#6]-[#6]=[#7]-[#6]=[#6]-1", "c1ccncc1"],
    ["[#6]\\[#6]=[#6]/[#16](-[#7])(=O)=O", "C/C=C\\S(N)(=O)=O"],
  ])("%s is the molecule %s", async (text, smiles) =>
    expect((await chemistry.moleculeQuery(text)).analysis.smiles).toBe(smiles),
  );

  test("an InChIKey is passed on", async () => {
    expect(await chemistry.moleculeQuery("InChIKey=LFQSCWFLJHTTHZ-UHFFFAOYSA-N")).toEqual({
      inchiKey: "LFQSCWFLJHTTHZ-UHFFFAOYSA-N",
    });
  });

  test("a similarity query is refused for what is not one molecule", async () => {
    await expect(chemistry.similarityQuery("LFQSCWFLJHTTHZ-UHFFFAOYSA-N")).rejects.toThrow("searchType=dup");
    await expect(chemistry.similarityQuery("C~C")).rejects.toThrow("query");
    await expect(chemistry.similarityQuery("C(C)(C)(C)(C)C")).rejects.toThrow("valence");
  });

  test.each(["N[C@@H](C)C(=O)O", "C/C=C\\c1cc[nH]c1", "[H]OC([2H])C#N", "[Na+].[O-]c1ccccc1", "c1ccc#cc1", "N->[Pt]"])(
    "%s is the same with and without a CXSMILES block that adds nothing",
    async (bare) => {
      const extended = `${bare} |$$|`;
      expect(await chemistry.moleculeQuery(bare)).toEqual(await chemistry.moleculeQuery(extended));
      expect(await chemistry.similarityQuery(bare)).toEqual(await chemistry.similarityQuery(extended));
    },
  );

  test("a plus that became a space suggests %2B", async () => {
    await expect(chemistry.moleculeQuery("C[N ](C)(C)C")).rejects.toThrow("%2B");
    await expect(chemistry.substructureQuery("C[N ](C)C")).rejects.toBeInstanceOf(ChemistryError);
  });

  test("line notations pass through, and the format must suit the text", async () => {
    expect(await chemistry.substructureQuery(" [C,N] ")).toEqual({ text: "[C,N]", readAs: "auto" });
    expect(await chemistry.substructureQuery("CC", "smarts")).toEqual({ text: "CC", readAs: "smarts" });
    await expect(chemistry.substructureQuery("CC", "mrv")).rejects.toThrow("looks like SMILES");
  });

  test.each([
    ["L,C,S:", "NSO", "NPO"],
    ["L!C!S:", "NPO", "NCO"],
    ["A:", "NPO", "NO"],
    ["Q:", "NSO", "NCO"],
    ["H1", "NC(C)O", "NCO"],
    ["s*", "NCO", "NC(C)O"],
    ["L,C,P:D3", "NP(C)O", "NCO"],
  ])("the MRV query atom %s matches %s and not %s", async (props, hit, miss) => {
    const highlight = await chemistry.substructureQuery(chain(`C 1.3 0.75 mrvQueryProps="${props}"`));
    const isLit = async (target) => {
      const picture = await chemistry.depict(target, { highlight });
      return picture.ok ? picture.value.includes("<ellipse") : picture.error;
    };
    expect([highlight.readAs, await isLit(hit), await isLit(miss)]).toEqual(["molblock", true, false]);
  });
});

describe("readFile", () => {
  test("gives each record once, as a structure or an error", async () => {
    const { structures, errors } = await chemistry.readFile("CCO a\nC1CC b\nCCN c", { maxRecords: 3 });
    expect(structures.map(({ record, name }) => [record, name])).toEqual([
      [1, "a"],
      [3, "c"],
    ]);
    expect(errors).toEqual([{ record: 2, message: expect.stringContaining("unclosed ring") }]);
  });

  test("refuses too many records, and text that is no structure file", async () => {
    await expect(chemistry.readFile("C\nN\nO", { maxRecords: 2 })).rejects.toThrow("limit of 2");
    await expect(chemistry.readFile("Dear team,\nhello", { maxRecords: 9 })).rejects.toBeInstanceOf(ChemistryError);
  });
});

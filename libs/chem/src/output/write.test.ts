import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  ALANINE_ATOMS,
  alanineBonds,
  L_ALANINE,
  molfile,
  mrv,
  mrvMolecule,
  useChemistry,
} from "../chemistry.fixture.js";
import { parseFormat } from "../index.js";

const { chemistry, analyse, keyOf, smilesOf, convert } = useChemistry();
const RACEMATE = `${L_ALANINE} |&1:1|`;
const FULL_FORMATS = ["mrv", "mrv:aH", "mol", "mol:a", "mol:V3", "sdf", "cxsmiles", "cxsmiles:u-a", "cxsmarts"];

const LINKS = [
  "C",
  "[C@H](C)",
  "[C@@H](O)",
  "C(=O)N",
  "/C=C/",
  "C/C=C\\C",
  "C=C",
  "C(C)=N",
  "c1ccc(cc1)",
  "c1cc([nH]n1)",
  "[C@H]1CC[C@@H](CC1)",
  "[S@](=O)",
  "[13CH2]",
  "[N+](C)(C)",
  "C#C",
];
const molecules = fc
  .tuple(
    fc.array(fc.constantFrom(...LINKS), { minLength: 1, maxLength: 5 }),
    fc.constantFrom("F", "[O-].[Na+]", "[2H]", "[CH2]"),
  )
  .map(([links, end]) => `N${links.join("C")}C${end}`);

test("random molecules come back from every format", () =>
  fc.assert(
    fc.asyncProperty(molecules, async (source) => {
      const { smiles } = await analyse(source);
      for (const format of [...FULL_FORMATS, "mol:V2", "cml", "smiles", "smiles:-aH", "smarts"]) {
        expect([format, await smilesOf(await convert(source, format))]).toEqual([format, smiles]);
      }
    }),
    { seed: 4, numRuns: 40 },
  ));

test.each([
  RACEMATE,
  "C[C@H](N)[C@@H](O)[C@H](F)CC |a:1,o1:3,&1:5|",
  "*CCO* |Sg:n:1,2,3:n:ht|",
  "N->[Pt]",
  "[FeH2]",
  "[PH5]",
  "[H]O[H]",
  "[H][H]",
  "[2H]O[2H].[Na+]",
  "*[H]",
  "*C",
  "**",
  "[C]",
  "C1=C/CCCCCCC/1",
  "CC=C1CCC(C)CC1",

  "C1=C\\CCCCN2CCC(CC2)CC/C=C\\CC/1",
])("%s comes back from every format that can hold it", async (source) => {
  for (const format of FULL_FORMATS)
    expect([format, await keyOf(await convert(source, format))]).toEqual([format, await keyOf(source)]);
});

test("a macrocycle whose InChI any layout would change is written without coordinates", async () => {
  const source = "c1cc2cc(c1)C[n+]1ccc(c3ccccc31)NCCCCCNc1cc[n+](c3ccccc13)C2";
  const written = await convert(source, "mrv");
  expect(written).not.toMatch(/x2="(?!0")/);
  expect(await keyOf(written)).toBe(await keyOf(source));
});

test("damaged text gives an answer or a clear error, and never a crash", async () => {
  const drawn = mrv(
    mrvMolecule(
      ALANINE_ATOMS,
      alanineBonds("W"),
      '<molecule id="s" role="SuperatomSgroup" title="COOH" atomRefs="a3 a5 a6"/><molecule id="t" role="MultipleSgroup" title="1" atomRefs="a4"/>',
    ),
  );
  const originals = [
    drawn,
    await convert(
      await convert(drawn.replace(/<molecule id="t".*?>/, ""), "mol").then((text) => text.replace(/M {2}SDS.*\n/, "")),
      "mrv",
    ),
    await convert(drawn, "mol:V2"),
    await convert(RACEMATE, "mol"),
    await convert(RACEMATE, "cxsmarts"),
    await convert("CC=CC", "cml"),
  ];
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.constantFrom("", "0", "9", "-1", " ", "\n", '"', "<", "a1", "R", "1e99"),
  );
  const damaged = fc
    .tuple(fc.constantFrom(...originals), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([original, edits]) =>
      edits.reduce(
        (text, [at, cut, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut),
        original,
      ),
    );
  const sources = fc.sample(damaged, { seed: 9, numRuns: 1500 });
  const outcomes = await chemistry.convert(sources, parseFormat("mrv"), "bulk");
  expect(
    outcomes.flatMap(({ error }, index) => (/crashed|longer than/.test(error) ? [[error, sources[index]]] : [])),
  ).toEqual([]);
  expect(new Set(outcomes.map(({ ok }) => ok)).size).toBe(2);
});

describe("molfiles", () => {
  test("a single enantiomer has chiral flag 1, and other compounds 0", async () => {
    expect((await convert(L_ALANINE, "mol")).split("\n")[3]).toBe("  6  5  0  0  1  0            999 V2000");
    expect(await convert(L_ALANINE, "mol:V3")).toContain("COUNTS 6 5 0 0 1");
    expect(await convert(RACEMATE, "mol")).toContain("COUNTS 6 5 0 0 0");
    expect((await convert("CCO", "mol")).split("\n")[3]).toBe("  3  2  0  0  0  0            999 V2000");
  });

  test("an unknown double bond is crossed, even beside a known one", async () => {
    expect((await convert("C/C=C/C=CC", "mol")).match(/^.{6} {2}2 {2}\d/gm)).toEqual(["  2  3  2  0", "  4  5  2  3"]);
  });

  test("sdf is the molfile and an end mark, and no title can end it early", async () => {
    expect(await convert("CCO", "sdf")).toBe(`${await convert("CCO", "mol")}$$$$\n`);
    const titled = mrv(mrvMolecule(["C 0 0"], []).replace("molID", 'title="$$$$$$$$&#10;x" molID'));
    expect((await convert(titled, "sdf")).match(/^\$\$\$\$/gm)).toHaveLength(1);
  });
});

test("a drawing keeps its coordinates, wedge, hydrogens, alias and title", async () => {
  const drawn = molfile([...ALANINE_ATOMS, "H -3.9 -0.75"], [...alanineBonds(1), "5 7 1"], {
    title: "Ala µ",
    properties: ["A    4", "beta"],
  });
  const asMrv = await convert(drawn, "mrv");
  expect(asMrv).toContain('title="Ala &#181;"');
  const back = (await convert(asMrv, "mol")).split("\n");
  const columns = (lines) => lines.slice(4, 17).map((line, index) => line.slice(0, index < 7 ? 34 : 12));
  expect(columns(back)).toEqual(columns(drawn.split("\n")));
  expect(back).toEqual(expect.arrayContaining(["Ala µ", "A    4", "beta"]));
  expect(await convert(drawn, "cxsmiles")).toContain("1.3,-0.75,");
  expect(await convert(drawn, "cxsmiles:u")).toBe(L_ALANINE);
});

test.each([
  ["Cc1ccccc1", "smiles:-a", "CC1=CC=CC=C1"],
  ["O", "smiles:+H", "[H]O[H]"],
  ["c1cc[nH]c1", "smarts", "[#6]1:[#6]:[#6]:[#7H]:[#6]:1"],
  [RACEMATE, "cxsmiles:u-e", L_ALANINE],
  ["CCO", "inchi:AuxNone", "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3"],
  ["CCO", "inchikey", "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"],
])("%s as %s", async (source, format, text) => expect(await convert(source, format)).toBe(text));

test.each([
  [RACEMATE, "mol:V2", /cannot hold enhanced stereo groups/],
  [RACEMATE, "cml", /cannot hold enhanced stereo groups/],
  ["N->[Pt]", "inchi", /coordinate bond/],
  ["*C", "inchikey", /no element/],
  ["F[Pt@SP1](Cl)(Br)I", "mrv", /read back as a different one/],
])(
  "%s cannot be %s",
  async (source, format, message) => await expect(convert(source, format)).rejects.toThrow(message),
);

test("a picture has the size asked for, no background, and no text as markup", async () => {
  const { value } = await chemistry.depict(
    mrv(mrvMolecule(["C 0 0", 'C 1.5 0 mrvAlias="&lt;script&gt;"'], ["1 2 1"])),
    { width: 120, height: 90 },
  );
  expect(value).toMatch(/^<svg[^>]*viewBox='0 0 120 90'/);
  expect(value).not.toMatch(/<rect|script/);
  expect(await convert(RACEMATE, "svg")).toContain("class='stereoGroup'");
  expect(await convert(L_ALANINE, "svg")).not.toContain("class='stereoGroup'");
  expect(await chemistry.depict("C", { width: 1e6 })).toEqual({ ok: false, error: expect.stringContaining("4096") });
});

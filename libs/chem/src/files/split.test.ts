import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { ethanol, mrv, mrvMolecule } from "../chemistry.fixture.js";
import { ChemistryError } from "../outcome.js";
import { escapeXml } from "../xml.js";
import { detectFormat, splitStructures } from "./index.js";

const summary = async (text) =>
  (await splitStructures(text)).map(
    (each) => each.error ?? [each.name, ...each.properties.map(({ name, value }) => `${name}=${value}`)].join(),
  );
const sdRecord = (name, value = "1") => `${ethanol(name)}> <v>\n${value}\n\n$$$$\n`;
const molecule = (name, value = "1") =>
  mrvMolecule(
    ["C 0 0"],
    [],
    `<propertyList><property title="v"><scalar>${escapeXml(value)}</scalar></property></propertyList>`,
  ).replace("molID", `title="${name}" molID`);

test.each([
  [ethanol("<molecule>"), "sdf"],
  [mrv(molecule("a")), "mrv"],
  ["<?xml version='1.0'?><molecule/>", "cml"],
  ["<CDXML/>", "cdxml"],
  ["InChI=1S/CH4/h1H4", "inchi"],
  ["CCO", "smiles"],
  ["<html/>", "unknown"],
])("format %# is told by content", (text, format) => expect(detectFormat(text)).toBe(format));

test.each([
  ["no blank line before $$$$", `${ethanol("a")}> <v>\n1\n$$$$\n${sdRecord("b")}`, ["a,v=1", "b,v=1"]],
  ["a blank line after M  END", sdRecord("a").replace("END\n", "END\n\n"), ["a,v=1"]],
  ["a missing $$$$", sdRecord("a").replace("$$$$\n", "") + sdRecord("b"), ["a,v=1", "b,v=1"]],
  ["blank lines between records", `${sdRecord("a")}\n\n${sdRecord("b")}\n`, ["a,v=1", "b,v=1"]],
  ["a value that starts like a header", sdRecord("a", ">10 <b>uM</b>"), ["a,v=>10 <b>uM</b>"]],
  [
    "a broken SD record",
    `${sdRecord("a")}junk\n$$$$\n${sdRecord("c")}`,
    ["a,v=1", expect.stringContaining("counts line"), "c,v=1"],
  ],
  [
    "MRV that declares windows-1252",
    `<?xml version="1.0" encoding="windows-1252"?>${mrv(molecule("a", "x").replace(">x<", ">5 µM<"), molecule("b"))}`,
    ["a,v=5 µM", "b,v=1"],
  ],
  [
    "a molecule that never ends",
    `<cml>${molecule("a").replace("</molecule>", "")}${molecule("b")}</cml>`,
    [expect.stringContaining("no closing tag"), "b,v=1"],
  ],
  ["a molecule in a comment", mrv(`<!-- ${molecule("a")} -->${molecule("b")}`), ["b,v=1"]],
  [
    "an MRV cut between molecules",
    mrv(molecule("a")).replace("</cml>", ""),
    ["a,v=1", expect.stringContaining("cut short")],
  ],
  ["names with spaces, and a CXSMILES", "# note\nCCO ethyl alcohol\n\nC[C@H](N)O |&1:1| rac", ["ethyl alcohol", "rac"]],
  ["a header", "ID\tSMILES\tIC50\nC1\tCCO\t5", ["C1,IC50=5"]],
  ["IDs first, spelled like SMILES", "C1 CCO\nC2 c1ccccc1", ["C1", "C2"]],
])("splits %s", async (_, text, expected) => expect(await summary(text)).toEqual(expected));

test("CDXML has a record for each fragment or group, and none from a reaction", async () => {
  const fragment = (id) => `<fragment id="${id}"><n id="n${id}"/></fragment>`;
  const records = await splitStructures(
    `<CDXML><page>${fragment(1)}<group>${fragment(2)}${fragment(3)}</group>${fragment(4)}<scheme><step ReactionStepProducts="4"/></scheme></page></CDXML>`,
  );
  expect(records.map(({ source, error }) => error ?? source.match(/<fragment/g).length)).toEqual([
    1,
    2,
    expect.stringContaining("reaction"),
  ]);
});

const FILES = {
  sdf: { record: sdRecord, file: (records) => records.join("") },
  mrv: { record: molecule, file: (records) => mrv(...records) },
  smiles: {
    record: (name, value = "1") => `CCO\t${name}\t${value}\n`,
    file: (records) => `SMILES\tID\tv\n${records.join("")}`,
  },
};

test.each(Object.keys(FILES))("%s gives back any values", (format) => {
  const { record, file } = FILES[format];
  const values = fc.array(
    fc.string({ unit: "grapheme", minLength: 1 }).map((value) => `(${value})`),
    { minLength: 1, maxLength: 4 },
  );
  return fc.assert(
    fc.asyncProperty(values, async (given) => {
      expect(await summary(file(given.map((value) => record("a", value))))).toEqual(
        given.map((value) => `a,v=${value}`),
      );
    }),
    { seed: 2, numRuns: 100 },
  );
});

test.each(Object.keys(FILES))(
  "damage inside one %s record leaves it one record, and its neighbours whole",
  (format) => {
    const { record, file } = FILES[format];
    const middle = record("b");
    const kept = { sdf: "\n$$$$\n".length, mrv: 0, smiles: 3 }[format];
    const insert = fc.constantFrom("", "<", ">", '"', "&", " ", "9", "</atom>", "<!--");
    return fc.assert(
      fc.asyncProperty(fc.nat(middle.length - kept), fc.nat(30), insert, async (at, cut, text) => {
        const damaged = middle.slice(0, at) + text + middle.slice(Math.min(at + cut, middle.length - kept));
        const records = await summary(file([record("a"), damaged, record("c")]));
        expect([records.length, records[0], records.at(-1)]).toEqual([3, "a,v=1", "c,v=1"]);
      }),
      { seed: 3, numRuns: 1000 },
    );
  },
);

test("any text gives records or a clear error", () => {
  const pieces = fc.constantFrom(
    "<cml>",
    "<molecule>",
    "</molecule>",
    "<CDXML>",
    "<fragment>",
    "M  END",
    "$$$$",
    "\n",
    "\r",
    "> <a>",
    "  1  0  0  0  0  0            999 V2000",
    "C",
    "|",
    "\t",
    "<![CDATA[",
  );
  return fc.assert(
    fc.asyncProperty(fc.array(pieces, { maxLength: 20 }), (parts) =>
      splitStructures(parts.join("")).then(
        (records) => records.every(({ record }, index) => record === index + 1),
        (error) => error instanceof ChemistryError,
      ),
    ),
    { seed: 5, numRuns: 2000 },
  );
});

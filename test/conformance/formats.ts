import { beforeAll, describe, expect, test } from "@jest/globals";
import { expectRefusal } from "../support/client.js";
import { useLab } from "../support/lab.js";
import { ASPIRIN, ASPIRIN_INCHI, ASPIRIN_KEY, L_ALANINE_KEY, L_ALANINE_MOLFILE } from "../support/molecules.js";
import type { Target } from "./target.js";

export function declareFormats(target: Target) {
  describe("the format parameter", () => {
    const lab = useLab(target);
    const ids: Record<string, string> = {};
    const written = async (name: string, format: string) =>
      (await lab.compounds({ registration_ids: ids[name], format }))[0].source;

    beforeAll(async () => {
      const sources = { aspirin: ASPIRIN, drawn: L_ALANINE_MOLFILE, racemate: "C[C@H](N)C(=O)O |&1:1|", stub: "*CC" };
      for (const [name, source] of Object.entries(sources)) ids[name] = (await lab.create(source)).id;
    });

    test.each([
      ["smiles", ASPIRIN],
      ["smiles:u", ASPIRIN],
      ["smiles:a", ASPIRIN],
      ["smiles:-H", ASPIRIN],
      ["smiles:-a", expect.stringMatching(/^[CO=()1]+$/)],
      ["smiles:H", expect.stringContaining("[H]")],
      ["smiles:+H", expect.stringContaining("[H]")],
      ["cxsmiles:u-e", ASPIRIN],
      ["smarts", expect.stringContaining("[#6]")],
      ["cxsmarts", expect.stringContaining("[#6]")],
      ["inchi:AuxNone", ASPIRIN_INCHI],
      ["inchi", expect.stringContaining(ASPIRIN_INCHI)],
      ["inchikey", ASPIRIN_KEY],
      ["mol", expect.stringMatching(/\n 13 13 .*V2000\n[\s\S]*M {2}END/)],
      ["mol:V2", expect.stringContaining("V2000")],
      ["mol:V3", expect.stringContaining("M  V30 COUNTS 13 13")],
      ["sdf", expect.stringMatching(/M {2}END\n[\s\S]*\$\$\$\$\n?$/)],
      ["mrv", expect.stringContaining("<MChemicalStruct>")],
      ["cml", expect.stringContaining("<molecule")],
      ["svg", expect.stringContaining("<svg")],
    ])("%s", async (format, expected) => {
      expect(await written("aspirin", format)).toEqual(expected);
    });

    test.each(["mrv", "cml", "mol", "mol:V3", "sdf", "smiles", "cxsmiles", "inchi"])(
      "%s reads back as the same enantiomer",
      async (format) => {
        expect((await lab.create(await written("drawn", format))).InChIKey).toBe(L_ALANINE_KEY);
      },
    );

    test("a molfile keeps the drawing, and has chiral flag 1 for a single enantiomer", async () => {
      const molfile = await written("drawn", "mol");
      expect(molfile.split("\n")[3].slice(12, 15)).toBe("  1");
      expect(molfile).toContain("    2.5981   -1.5000    0.0000 O");
    });

    test.each(["mrv", "mol:V3", "cxsmiles"])("%s keeps enhanced stereo", async (format) => {
      const { id } = await lab.create(await written("racemate", format));
      const [copy] = await lab.compounds({ registration_ids: id, format: "cxsmiles" });
      expect(copy.source).toContain("&1:1");
    });

    test("a compound that the format cannot express has an error in place of a source", async () => {
      const rows = await lab.compounds({ registration_ids: [ids["aspirin"], ids["stub"]], format: "inchi" });
      expect(rows[0]).not.toHaveProperty("formattedSourceError");
      expect(rows[1]).toMatchObject({ source: null, formattedSourceError: expect.stringMatching(/inchi/i) });
    });

    test.each([
      ["jpeg2000", ["jpeg2000", "mrv", "cxsmiles", "inchikey"]],
      ["smiles:zz", ["zz", "-H"]],
    ])("%s is a 400 that lists what is known", async (format, words) => {
      expectRefusal(await lab.chemist.try.get("/api/compounds/export", { format, limit: 0 }), 400, ...words);
    });
  });
}

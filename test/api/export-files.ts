import { beforeAll, describe, expect, test } from "@jest/globals";
import { expectRefusal, type Json, pluck, type Query } from "../support/client.js";
import { type Lab, openLab, useLab } from "../support/lab.js";
import { ASPIRIN, L_ALANINE, L_ALANINE_MOLFILE } from "../support/molecules.js";
import type { Context } from "./context.js";
import { importFile, readWorkbook } from "./files.js";

const AWKWARD = {
  IC50: 1.5e-9,
  Shift: -3,
  Stable: true,
  Lot: "00123",
  Count: "12",
  Limit: "<10",
  Sum: "=1+1",
  Mention: "@lab",
  Lines: 'one, "two"\n\n$$$$\nM  END\n> <three>',
  Padded: " µ ",
  status: "a taken name",
  "=a <b>.c": "an odd name",
};

const NOT_CARRIED = /^(id|virtual_id|previous_ids|project_.*|.*content_id|.*_date)$/;

const MEDIA_TYPES = {
  sdf: "chemical/x-mdl-sdfile",
  csv: "text/csv",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

export function declareExportFiles(hub: Context) {
  describe("exported files", () => {
    const lab = useLab(hub);
    const download = (ending: string, query: Query = {}) =>
      lab.chemist.try.get(`/api/compounds/export.${ending}`, { project_id: lab.project_id, ...query });

    /** A drawing has no place in a table, so the structure is compared as SMILES and stereo groups. */
    async function carried(from: Lab) {
      const groups = (await from.compounds({ format: "cxsmiles" })).map(({ source }) => source.match(/[&o]\d:\d/g));
      return (await from.compounds()).map((row: Json, at) => ({
        ...Object.fromEntries(Object.entries(row).filter(([name]) => !NOT_CARRIED.test(name))),
        groups: groups[at],
      }));
    }

    beforeAll(() =>
      lab.load([
        lab.row("awkward", ASPIRIN, { raw_data: AWKWARD, add_tags: ["a, b", "=c"], hypothesis_title: "+H" }),
        lab.row("drawn", L_ALANINE_MOLFILE, { raw_data: { IC50: "n.d." }, visibility: 0, status_label: "Tested" }),
        lab.row("racemate", `${L_ALANINE} |&1:1|`, { designset_title: "Racemates", source_system: "ELN" }),
        lab.row("salt", "C/C=C/[13CH2][NH3+].[Cl-]"),
        lab.row("either", "CC=CC"),
      ]),
    );

    describe.each(Object.entries(MEDIA_TYPES))("export.%s", (ending, mediaType) => {
      test("importing it elsewhere gives the same structures and values", async () => {
        const { headers, bytes } = await download(ending);
        expect(headers.get("content-type")).toContain(mediaType);
        expect(headers.get("content-disposition")).toMatch(new RegExp(`^attachment; filename=.*\\.${ending}`));
        const copy = await openLab(hub, lab.chemist);
        expect((await importFile(copy, bytes)).errors).toEqual([]);
        expect(await carried(copy)).toEqual(await carried(lab));
      });

      test("importing it into its own project changes nothing", async () => {
        const own = await openLab(hub, lab.chemist);
        await own.load([own.row("A", ASPIRIN, { raw_data: AWKWARD })]);
        await own.create(L_ALANINE);
        const before = await carried(own);
        await importFile(own, (await download(ending, { project_id: own.project_id })).bytes);
        expect(await carried(own)).toEqual(before);
      });

      test("it takes the filters and the order of export", async () => {
        const copy = await openLab(hub, lab.chemist);
        await importFile(copy, (await download(ending, { structure: "[#7]", status: "Draft", sort: "-Mass" })).bytes);
        expect(pluck(await copy.compounds(), "external_id")).toEqual(["salt", "racemate"]);
        expect((await download(ending, { tags: "none" })).status).toBe(200);
        expectRefusal(await download(ending, { structure: "c1cc(" }), 400, "structure");
      });
    });

    test("no value ends an SD record, and the drawing is kept", async () => {
      const { text } = await download("sdf");
      expect(text.match(/^\$\$\$\$/gm)).toHaveLength(5);
      expect(text.match(/^M {2}END/gm)).toHaveLength(5);
      expect(text).toContain("    2.5981   -1.5000    0.0000 O");
    });

    test("no CSV cell starts a formula", async () => {
      const { text } = await download("csv");
      expect(text).toContain("1+1");
      expect(text).not.toMatch(/(^|,)"?[=+@]/m);
    });

    test("a workbook has typed cells, and no formula", async () => {
      const rows = await readWorkbook((await download("xlsx")).bytes);
      const { status, ...plain } = AWKWARD;
      expect(rows).toHaveLength(5);
      expect(rows[0]).toMatchObject({ ...plain, "data.status": status, source: ASPIRIN, "Heavy atoms": 13 });
    });
  });
}

import { describe, expect, test } from "@jest/globals";
import { expectRefusal, pluck } from "../support/client.js";
import { openLab, useLab } from "../support/lab.js";
import type { Context } from "./context.js";
import { importFile, sendFile, writeWorkbook } from "./files.js";

const CSV = "ID,SMILES,IC50\nAB-1,CCO,1.5\n";

export function declareImportOptions(hub: Context) {
  describe("the options of a file import", () => {
    const shared = useLab(hub);
    const newLab = () => openLab(hub, shared.chemist);

    test("defaults hold for every row that has no value of its own", async () => {
      const lab = await newLab();
      const defaults = { hypothesis_title: "Hinge", designset_title: "Amides", source_system: "CRO" };
      const csv = "ID,SMILES,status_label\nAB-1,CCO,\nAB-2,CCN,Rejected\n";
      await importFile(lab, csv, { ...defaults, status_label: "Tested", visibility: 0, add_tags: ["a,b", "c"] });
      const expected = { ...defaults, private: true, tags: ["a", "b", "c"] };
      expect(await lab.compounds()).toMatchObject([
        { ...expected, status: "Tested" },
        { ...expected, status: "Rejected" },
      ]);
    });

    test("a mapping gives columns roles and names, or leaves them out", async () => {
      const lab = await newLab();
      const mapping = { Cpd: "external_id", Product: "source", State: "status_label", IC50: "IC50 (nM)", Price: null };
      const csv = "Cpd,Reagent,Product,State,IC50,Price\n17,CCO,CC=O,Approved,3,99\n";
      await importFile(lab, csv, { mapping: JSON.stringify(mapping) });
      const [row] = await lab.compounds();
      expect(row).toMatchObject({
        external_id: "17",
        source: "CC=O",
        status: "Approved",
        Reagent: "CCO",
        "IC50 (nM)": 3,
      });
      expect(Object.keys(row).filter((name) => ["IC50", "Price"].includes(name))).toEqual([]);
    });

    test("a dry run shows how the rows would be read, and stores nothing", async () => {
      const { status, body } = await sendFile(shared, `${CSV}AB-2,C1CC,2\n`, {
        dry_run: true,
        hypothesis_title: "New",
      });
      expect(status).toBe(200);
      expect(body).toMatchObject({
        total_count: 2,
        columns: [
          { name: "ID", role: "external_id" },
          { name: "SMILES", role: "source" },
          { name: "IC50", role: "data", type: "number" },
        ],
        rows: [
          { record: 2, external_id: "AB-1", source: "CCO", raw_data: { IC50: 1.5 }, error: null },
          { record: 3, external_id: "AB-2", error: expect.stringContaining("ring") },
        ],
      });
      expect(body).not.toHaveProperty("import_session_id");
      // A real import gives whatever the dry run might have started the time to show.
      await importFile(shared, "CCN amine\n");
      expect(pluck(await shared.compounds(), "source")).toEqual(["CCN"]);
      expect(await shared.chemist.get("/api/hypotheses", { project_id: shared.project_id })).toEqual([]);
    });

    const cyrillic = Buffer.from("ID,SMILES,Value\nAB-1,CCO,\xFD\xF2\xE0\xED\xEE\xEB\n", "latin1");
    const sheet = (value: string) => [
      ["ID", "SMILES", "Value"],
      ["AB-1", "CCO", value],
    ];
    test.each([
      ["decimal", ",", () => "ID;SMILES;Value\nAB-1;CCO;1,234\n", 1.234],
      ["encoding", "windows-1251", () => cyrillic, "этанол"],
      ["sheet", "May", () => writeWorkbook({ April: sheet("old"), May: sheet("new") }), "new"],
    ])("a doubt is a 400 that asks for %s, which settles it", async (option, choice, contents, Value) => {
      const lab = await newLab();
      expectRefusal(await sendFile(lab, await contents()), 400, option);
      await importFile(lab, await contents(), { [option]: choice });
      expect(await lab.compounds()).toMatchObject([{ Value }]);
    });

    test.each<[Record<string, string>, ...string[]]>([
      [{ project_key: "" }, "project_key"],
      [{ dryrun: "true" }, "dryrun", "dry_run"],
      [{ status_label: "Aproved" }, "Aproved", "Approved"],
      [{ visibility: "2" }, "visibility", "2"],
      [{ encoding: "klingon" }, "encoding", "klingon"],
      [{ mapping: "ID=external_id" }, "mapping", "JSON"],
      [{ mapping: '{"IC5O": null}' }, "mapping", "IC5O", "IC50"],
    ])("%j is a 400", async (fields, ...words) => {
      expectRefusal(await sendFile(shared, CSV, fields), 400, ...words);
    });
  });
}

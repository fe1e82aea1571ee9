import { describe, expect, test } from "@jest/globals";
import { A_VIRTUAL_ID, pluck } from "../support/client.js";
import { awaitImport, createUser, importRows, openLab, unique, useLab } from "../support/lab.js";
import { ASPIRIN, ASPIRIN_INCHI, L_ALANINE, L_ALANINE_MOLFILE, L_ALANINE_MRV } from "../support/molecules.js";
import type { Target } from "./target.js";

export function declareImport(target: Target) {
  describe("POST /api/import/rawdata", () => {
    const shared = useLab(target);
    const newLab = () => openLab(target, shared.chemist);

    test("a row with only the required keys becomes a shared compound", async () => {
      const lab = await newLab();
      const reply = await lab.chemist.try.post("/api/import/rawdata", [lab.row("A", ASPIRIN)]);
      expect([reply.status, reply.body]).toEqual([200, { import_session_id: expect.any(Number) }]);
      const { id, status } = await awaitImport(lab.chemist, reply.body);
      expect(status).toEqual({ remaining_count: 0, error_count: 0, total_count: 1 });
      expect(await lab.chemist.get(`/api/import/rawdata/errors/${id}`)).toEqual([]);
      expect(await lab.compounds()).toMatchObject([
        { id: A_VIRTUAL_ID, source: ASPIRIN, private: false, status: "Draft", author_username: lab.chemist.username },
      ]);
    });

    test("every optional key has its effect, and unknown ones have none", async () => {
      const lab = await newLab();
      const [substance_id, virtual_id, field] = [unique("CXN"), unique("IDEA"), unique("batch")];
      await lab.admin.post("/api/fields", { name: field, type: "number" });
      await lab.load([
        {
          external_id: 1207,
          source: ASPIRIN,
          owner_username: lab.chemist.username.toUpperCase(),
          project_id: lab.project_id,
          status_id: 2,
          substance_id,
          virtual_id,
          generate_virtual_id: true,
          hypothesis_title: "Acetylate",
          designset_title: "Esters",
          source_system: "ELN",
          visibility: 0,
          raw_data: { [field]: 4, IC50: 1.5, Solubility: "<10", Stable: true },
          add_tags: ["b", "a", "b"],
          allow_user_provisioning: false,
          colour: "white",
        },
      ]);
      const [compound] = await lab.compounds();
      expect(compound).toMatchObject({
        id: substance_id,
        virtual_id,
        external_id: "1207",
        source_system: "ELN",
        status: "Ready for review",
        hypothesis_title: "Acetylate",
        designset_title: "Esters",
        private: true,
        tags: ["b", "a"],
        [field]: 4,
        IC50: 1.5,
        Solubility: "<10",
        Stable: true,
      });
      expect(compound).not.toHaveProperty("colour");

      // Had the import stored it as data, the field and the data would now stand side by side.
      await lab.chemist.post(`/api/compounds/${substance_id}/additionalfield`, { name: field, value: 5 });
      const values = Object.entries(await lab.read(substance_id)).filter(([name]) => name.endsWith(field));
      expect(values).toEqual([[field, 5]]);
    });

    test("the default statuses have their numbers", async () => {
      const lab = await newLab();
      const labels = ["Draft", "Ready for review", "Approved", "In synthesis", "Synthesized", "Tested", "Rejected"];
      await lab.load(labels.map((label, at) => lab.row(label, "C", { status_label: undefined, status_id: at + 1 })));
      expect(pluck(await lab.compounds(), "status")).toEqual(labels);
    });

    test("a structure's format is recognised by its content", async () => {
      const lab = await newLab();
      const sources = [L_ALANINE, `${L_ALANINE} |a:1|`, L_ALANINE_MOLFILE, L_ALANINE_MRV, ASPIRIN_INCHI];
      await lab.load(sources.map((source, at) => lab.row(`F${at}`, source)));
      expect(pluck(await lab.compounds(), "source")).toEqual([L_ALANINE, L_ALANINE, L_ALANINE, L_ALANINE, ASPIRIN]);
    });

    test("hypotheses and design sets are created once, and a set alone goes under Imported", async () => {
      const lab = await newLab();
      await lab.createDesignSet("Known", "Old");
      await lab.load([
        lab.row("A", "C", { hypothesis_title: "known", designset_title: "OLD" }),
        lab.row("B", "CC", { hypothesis_title: "New", designset_title: "Fresh" }),
        lab.row("C", "CCC", { hypothesis_title: "NEW", designset_title: "fresh" }),
        lab.row("D", "CCCC", { designset_title: "Loose" }),
        lab.row("E", "CCCCC", { hypothesis_title: "New" }),
      ]);
      expect((await lab.compounds()).map((row) => [row.hypothesis_title, row.designset_title])).toEqual([
        ["Known", "Old"],
        ["New", "Fresh"],
        ["New", "Fresh"],
        ["Imported", "Loose"],
        ["New", null],
      ]);
      const titles = async (path: string) =>
        pluck(await lab.chemist.get(path, { project_id: lab.project_id }), "title").sort();
      expect(await titles("/api/hypotheses")).toEqual(["Imported", "Known", "New"]);
      expect(await titles("/api/designsets")).toEqual(["Fresh", "Loose", "Old"]);
    });

    test("an identical row changes nothing, and a changed one leaves alone what it omits", async () => {
      const lab = await newLab();
      const extras = { designset_title: "Set", visibility: 0, raw_data: { a: 1, b: 2 }, add_tags: ["first"] };
      await lab.load([lab.row("A", "CCO", extras)]);
      const before = await lab.compounds();
      await lab.load([lab.row("A", "CCO", extras)]);
      expect(await lab.compounds()).toEqual(before);

      await lab.load([lab.row("A", "CCN", { status_label: "approved", raw_data: { b: 3 }, add_tags: ["second"] })]);
      const { id, content_id, create_date, modify_date } = before[0];
      const after = await lab.compounds();
      expect(after).toMatchObject([{ id, content_id, create_date, designset_title: "Set", private: true, a: 1 }]);
      expect(after).toMatchObject([
        { source: "CCN", Formula: "C2H7N", status: "Approved", b: 3, tags: ["first", "second"] },
      ]);
      expect(Date.parse(after[0].modify_date)).toBeGreaterThan(Date.parse(modify_date));
    });

    test("project, source_system and external_id together say which compound a row is", async () => {
      const [lab, other] = [await newLab(), await newLab()];
      await lab.load([
        lab.row("A", "C"),
        lab.row("A", "CC", { source_system: "ELN" }),
        other.row("A", "CCC"),
        lab.row("A", "CCCC", { source_system: "ELN" }),
      ]);
      expect(pluck(await lab.compounds(), "source")).toEqual(["C", "CCCC"]);
      expect(pluck(await other.compounds(), "source")).toEqual(["CCC"]);
    });

    test("allow_user_provisioning creates an unknown owner, deactivated", async () => {
      const lab = await newLab();
      const importer = await createUser(target, "importer", "IMPORT");
      await lab.admin.put(`/api/projects/${lab.project_id}/members/${importer.username}`);
      const [refused, created] = [unique("stranger"), unique("newcomer")];
      const { errors } = await importRows(importer, [
        lab.row("A", "C", { owner_username: refused, allow_user_provisioning: false }),
        lab.row("B", "CC", { owner_username: refused }),
        lab.row("C", "CCC", { owner_username: created, allow_user_provisioning: true }),
        lab.row("D", "CCCC"),
      ]);
      const error_cause = expect.stringContaining(`Unknown user ${refused}`);
      expect(errors).toMatchObject([
        { external_id: "A", error_cause },
        { external_id: "B", error_cause },
      ]);
      expect(pluck(await lab.compounds(), "author_username")).toEqual([created, lab.chemist.username]);
      const users = (await lab.admin.get("/api/users")).filter(({ username }) => [refused, created].includes(username));
      expect(users).toMatchObject([{ username: created, active: false }]);
    });

    test("an empty array is an import of nothing", async () => {
      const { status } = await importRows(shared.chemist, []);
      expect(status).toEqual({ remaining_count: 0, error_count: 0, total_count: 0 });
    });
  });
}

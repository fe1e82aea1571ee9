import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { adminClient, describeBothModes, startHub, useDatabases } from "@retort/testing";
import { describeCorpus, describeSkipped } from "@retort/testing/corpus";
import { linesOf, tableOf } from "./files.js";

const COUNT = 20_000;
const database = useDatabases();
const python = process.env.RETORT_PYTHON;
const digest = (ids) => createHash("sha1").update(ids.toSorted().join("\n")).digest("hex").slice(0, 12);

describeCorpus("20,000 ChEMBL molecules", (corpus) =>
  describeBothModes("imported by one request", (mode) => {
    const expected = (name) => tableOf("\t", corpus, "expected", name);
    const rows = linesOf(corpus, "molecules", "chembl30-35.smi.gz")
      .slice(0, COUNT)
      .map((line) => line.split("\t"))
      .map(([source, id]) => ({
        external_id: id,
        source,
        owner_username: "admin",
        project_key: "CHEMBL",
        status_id: 1,
      }));
    let hub, api, status, compounds;
    let remainingWhenServed;

    async function pageThrough() {
      const all = [];
      for (let more = true; more;) {
        const page = await api.exported({ project_key: "CHEMBL", format: "smiles", offset: all.length });
        all.push(...page.compounds);
        more = page.hasMore;
      }
      return all;
    }

    async function hits(query) {
      const page = await api.exported({ project_key: "CHEMBL", columns: "external_id", limit: COUNT, ...query });
      return [page.total, digest(page.compounds.map(({ external_id }) => external_id))];
    }

    beforeAll(async () => {
      hub = await startHub(mode);
      api = adminClient(hub);
      await api.call("POST", "/api/projects", { key: "CHEMBL" });
      await api.call("POST", "/api/projects", { key: "SMALL" });
      const { import_session_id: id } = await api.call("POST", "/api/import/rawdata", rows);
      await api.imported([{ ...rows[0], project_key: "SMALL" }]);
      await api.call("POST", "/api/compounds", { source: "CCO", project_id: 2 });
      remainingWhenServed = (await api.call("GET", `/api/import/rawdata/status/${id}`)).remaining_count;
      status = await api.finished(id);
      compounds = await pageThrough();
    }, 400_000);
    afterAll(() => hub.stop());

    test("go in with no error, and come back once each, in order", () => {
      expect(status).toEqual({ remaining_count: 0, error_count: 0, total_count: COUNT });
      expect(compounds.map(({ external_id }) => external_id)).toEqual(rows.map(({ external_id }) => external_id));
      expect(new Set(compounds.map(({ id }) => id)).size).toBe(COUNT);
    });

    test("let a small import and a new compound go ahead", () =>
      expect(remainingWhenServed).toBeGreaterThan(COUNT / 2));

    test("have RDKit's calculated fields", () => {
      const byId = new Map(compounds.map((compound) => [compound.external_id, compound]));
      const numbers = {
        ...{ Mass: "average_mw", "Exact mass": "exact_mass", cLogP: "clogp", TPSA: "tpsa", FSP3: "fsp3" },
        ...{ "H-bond donors": "hbd", "H-bond acceptors": "hba", "Rotatable bonds": "rotatable_bonds" },
        ...{ "Heavy atoms": "heavy_atoms", "Aromatic rings": "aromatic_rings" },
      };
      for (const key of expected("properties.tsv")) {
        const printed = Object.entries(numbers).map(([name, column]) => [
          name,
          expect.closeTo(Number(key[column]), key[column].split(".")[1]?.length ?? 9),
        ]);
        expect(byId.get(key.id)).toMatchObject({
          Formula: key.formula,
          InChIKey: key.inchikey,
          ...Object.fromEntries(printed),
        });
      }
    });

    test("give the expected substructure hits", async () => {
      for (const key of expected("substructure.tsv").filter((_, index) => index % 3 === (mode === "kafka" ? 1 : 0))) {
        expect([key.query, ...(await hits({ structure: key.query, queryFormat: key.read_as }))]).toEqual([
          key.query,
          Number(key.hits),
          key.digest,
        ]);
      }
    });

    test("give the expected similarity hits", async () => {
      for (const key of expected("similarity.tsv")) {
        for (const threshold of ["0.4", "0.55", "0.7"]) {
          expect(await hits({ structure: key.smiles, searchType: "sim", threshold })).toEqual([
            Number(key[`hits_${threshold}`]),
            key[`digest_${threshold}`],
          ]);
        }
      }
    });

    const readBack = () =>
      test("reads 2,000 of them to the same InChIKeys", async () => {
        const page = await api.exported({ project_key: "CHEMBL", offset: mode === "kafka" ? 10_000 : 0, limit: 2000 });
        const script = fileURLToPath(new URL("inchikeys_from_mrv.py", import.meta.url));
        const keys = JSON.parse(
          execFileSync(python, [script], { input: JSON.stringify(page.compounds.map(({ source }) => source)) }),
        );
        expect(keys).toHaveLength(2000);
        expect(keys).toEqual(page.compounds.map(({ InChIKey }) => InChIKey));
      });
    if (python) describe("as MRV, Python RDKit", readBack);
    else describeSkipped("reading the MRV with Python RDKit", "RETORT_PYTHON is unset");

    test("do not change, and get no event, when imported again", async () => {
      const events = () =>
        database(`${hub.prefix}_compound`)
          .collection("commits")
          .countDocuments({ stream: /^compound-/ });
      expect(await events()).toBe(COUNT + 2);
      expect(await api.imported(rows)).toEqual(status);
      expect(await events()).toBe(COUNT + 2);
      expect(JSON.stringify(await pageThrough())).toBe(JSON.stringify(compounds));
    });

    test("share the hub with the JAK2 series, which each filter finds", async () => {
      const series = tableOf(",", corpus, "molecules", "series", "JAK2_CHEMBL2971_Ki.csv.gz");
      const ki = (entry) => Number(entry["exp_mean [nM]"]);
      const potent = series.filter((entry) => ki(entry) < 10);
      const { project_id } = await api.call("POST", "/api/projects", { key: "JAK2", label: "Janus kinase 2" });
      await api.call("POST", "/api/users", { username: "jak-owner", displayName: "JAK2 owner" });
      const began = compounds.at(-1).create_date;
      const common = { project_id, owner_username: "jak-owner", hypothesis_title: "Hinge binders, type I" };
      const imported = await api.imported(
        series.map((entry) => ({
          ...common,
          ...{
            external_id: entry.chembl_id,
            substance_id: entry.chembl_id,
            source: entry.smiles,
            raw_data: { "Ki [nM]": ki(entry) },
          },
          ...(ki(entry) < 10
            ? { designset_title: "Potent", status_label: "Tested", add_tags: ["potent"] }
            : { status_label: "Rejected" }),
        })),
      );
      expect(imported).toMatchObject({ error_count: 0, total_count: series.length });
      await api.call("PATCH", `/api/compounds/${series[5].chembl_id}`, {
        assignee_username: "jak-owner",
        private: true,
      });
      const [designSet] = await api.call("GET", `/api/designsets?project_id=${project_id}`);
      const jak2 = { project_key: "JAK2" };

      for (const [filters, wanted] of [
        ...[
          jak2,
          { project_id },
          { project_label: "janus kinase 2" },
          { author: "JAK2 owner" },
          { author_username: "jak-owner" },
        ].map((f) => [f, series]),
        ...[
          { hypothesis: common.hypothesis_title },
          { hypothesis_content_ids: designSet.parent_content_id },
          { status: "Tested,Rejected" },
        ].map((f) => [f, series]),
        ...[
          { create_date: "1d" },
          { modify_date: "1w" },
          { create_date_after: began },
          { modify_date_after: began },
        ].map((f) => [{ ...jak2, ...f }, series]),
        ...[{ create_date_before: began }, { modify_date_before: began }].map((f) => [{ ...jak2, ...f }, []]),
        ...[
          { designset: "Potent" },
          { designset_content_ids: designSet.content_id },
          { status: "Tested" },
          { tags: "potent" },
          { where: "Ki [nM]<10" },
        ].map((f) => [f, potent]),
        ...[{ assignee: "JAK2 owner" }, { assignee_username: "jak-owner" }, { visibility: "private" }].map((f) => [
          f,
          [series[5]],
        ]),
        [{ ...jak2, visibility: "public" }, series.toSpliced(5, 1)],
        [{ registration_ids: `${series[1].chembl_id},${series[9].chembl_id}` }, [series[1], series[9]]],
        [{ ...jak2, structure: series[3].smiles, searchType: "dup" }, [series[3]]],
        [{ structure: "Br", status: "Tested" }, potent.filter(({ smiles }) => smiles.includes("Br"))],
        [{ structure: "F", status: "Tested" }, potent.filter(({ smiles }) => smiles.includes("F"))],
      ]) {
        const found = (await api.exported({ ...filters, columns: "id,Ki [nM]", limit: 5000 })).compounds.map((row) => [
          row.id,
          row["Ki [nM]"],
        ]);
        expect([filters, found]).toEqual([filters, wanted.map((entry) => [entry.chembl_id, ki(entry)])]);
      }
    });
  }),
);

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { adminClient, startHub } from "@retort/testing";
import { describeCorpus, WRONG_KEYS } from "@retort/testing/corpus";
import { formWith, tableOf } from "./files.js";

describeCorpus("files written by real programs", (corpus) => {
  let hub, api;
  beforeAll(async () => {
    hub = await startHub("in-process", { RETORT_LIMIT_UPLOADS_PER_MINUTE: "1000" });
    api = adminClient(hub);
  });
  afterAll(() => hub.stop());

  // The chemistry library's own tests compare every record with its answer key.
  test("each structure file uploads with every record accounted for, or is refused with its reason", async () => {
    const keys = tableOf("\t", corpus, "expected", "structures.tsv");
    for (const file of new Set(keys.map((key) => key.file))) {
      const records = keys.filter((key) => key.file === file);
      const body = formWith(join(corpus, file), {}, "structures");
      const response = await fetch(`${hub.url}/upload/api`, { method: "POST", body, redirect: "manual" });
      const { url, message } = await response.json();
      if (file in WRONG_KEYS) {
        expect([file, response.status, message]).toEqual([file, 400, expect.stringMatching(WRONG_KEYS[file])]);
        continue;
      }
      if (response.status !== 302) {
        expect([file, response.status, records.filter(({ outcome }) => outcome === "ok")]).toEqual([file, 400, []]);
        expect(message).toMatch(
          { reaction: /reaction/i, empty: /empty|no atoms/i, query: /query|Markush/i }[records[0].outcome] ??
            /Record 1: ./,
        );
        continue;
      }
      const { structures, errors } = await api.call("GET", `/api/uploads/${url.split("=")[1]}?format=inchikey`);
      expect([file, structures.length + errors.length]).toEqual([file, records.length]);
      expect(structures.length).toBeGreaterThanOrEqual(records.filter(({ outcome }) => outcome === "ok").length);
    }
  });

  test("each table is read with no option but the project", async () => {
    await api.call("POST", "/api/projects", { key: "TABLES" });
    const tables = ["other", "molecules/series"]
      .flatMap((folder) => readdirSync(join(corpus, folder)).map((name) => join(corpus, folder, name)))
      .filter((path) => /\.(csv|smi|smiles|cxsmi)(\.gz)?$/.test(path) && !path.endsWith("targets.csv"));
    expect(tables.length).toBeGreaterThan(30);
    for (const path of tables) {
      const { rows, total_count } = await api.call(
        "POST",
        "/api/import/file",
        formWith(path, { project_key: "TABLES", dry_run: "true" }),
      );
      expect([path, rows.filter(({ error }) => error)]).toEqual([path, []]);
      if (total_count > 1200 || /series\/(?!JAK2|S1P1)/.test(path)) continue;
      expect([path, await api.imported(formWith(path, { project_key: "TABLES" }))]).toEqual([
        path,
        { total_count, remaining_count: 0, error_count: 0 },
      ]);
    }
  });
});

import { beforeAll, describe, expect, test } from "@jest/globals";
import { A_UTC_DATE, expectRefusal, pluck } from "../support/client.js";
import { importRows, openLab, unique, useLab } from "../support/lab.js";
import type { Target } from "./target.js";

const BAD_ROWS: [fault: string, fields: object, words: string[]][] = [
  ["no source", { source: undefined }, ["source"]],
  ["an unreadable source", { source: "C1CC" }, ["C1CC"]],
  ["an impossible valence", { source: "C(C)(C)(C)(C)C" }, ["valence"]],
  ["no owner", { owner_username: undefined }, ["owner_username"]],
  ["no project", { project_key: undefined }, ["project_id", "project_key"]],
  ["an unknown project_key", { project_key: "NO-SUCH-KEY" }, ["NO-SUCH-KEY"]],
  ["an unknown project_id", { project_key: undefined, project_id: 987654321 }, ["987654321"]],
  ["no status", { status_label: undefined }, ["status_id", "status_label"]],
  ["an unknown status_label", { status_label: "Redy for review" }, ["Redy for review", "Ready for review"]],
  ["an unknown status_id", { status_label: undefined, status_id: 987654 }, ["987654"]],
  ["a visibility of 2", { visibility: 2 }, ["visibility", "2"]],
  ["raw_data that is a list", { raw_data: [1] }, ["raw_data"]],
  ["add_tags that is a number", { add_tags: 7 }, ["add_tags", "7"]],
];

export function declareImportErrors(target: Target) {
  describe("an import's status and errors", () => {
    const lab = useLab(target);
    let outcome: Awaited<ReturnType<typeof importRows>>;

    beforeAll(async () => {
      outcome = await importRows(lab.chemist, [
        lab.row("first", "CCO"),
        ...BAD_ROWS.map(([fault, fields]) => lab.row(fault, "CC", { hypothesis_title: "Left behind", ...fields })),
        lab.row(undefined, "CC"),
        "not a row",
        lab.row("last", "CCN"),
      ]);
    });

    test("the good rows go in, and the bad ones leave nothing behind", async () => {
      expect(pluck(await lab.compounds(), "source")).toEqual(["CCO", "CCN"]);
      expect(await lab.chemist.get("/api/hypotheses", { project_id: lab.project_id })).toEqual([]);
    });

    test("the status counts the rows and has the last error", () => {
      expect(outcome.status).toEqual({
        remaining_count: 0,
        error_count: BAD_ROWS.length + 2,
        total_count: BAD_ROWS.length + 4,
        last_error: { timestamp: A_UTC_DATE, description: expect.stringMatching(/\w/) },
      });
    });

    test("the errors are a bare array in row order", () => {
      expect(pluck(outcome.errors, "external_id")).toEqual([...BAD_ROWS.map(([fault]) => fault), null, null]);
      expect(outcome.errors.at(-2).error_cause).toContain("external_id");
    });

    test.each(BAD_ROWS)("a row with %s says so", (fault, _fields, words) => {
      const error = outcome.errors.find(({ external_id }) => external_id === fault);
      expect(error.content_id).toBeNull();
      for (const word of words) expect(error.error_cause).toContain(word);
    });

    test("a failed update names its compound and leaves it as it was", async () => {
      const before = await lab.compounds();
      const { errors } = await importRows(lab.chemist, [
        lab.row("first", "C1CC", { add_tags: ["lost"] }),
        lab.row("last", "CCC", { status_label: "No such status" }),
      ]);
      expect(pluck(errors, "content_id")).toEqual(pluck(before, "content_id"));
      expect(await lab.compounds()).toEqual(before);
    });

    test("a virtual ID belongs to one compound", async () => {
      const other = await openLab(target, lab.chemist);
      const virtual_id = unique("IDEA");
      const rows = [other.row("A", "C", { virtual_id }), other.row("B", "CC", { virtual_id })];
      expect((await importRows(lab.chemist, rows)).errors).toMatchObject([
        { external_id: "B", error_cause: expect.stringContaining(virtual_id) },
      ]);
      expect(await other.compounds()).toMatchObject([{ id: virtual_id, source: "C" }]);
    });

    test("the errors are paged by offset and limit, 100 at most", async () => {
      const ids = Array.from({ length: 120 }, (_, at) => `bad ${at}`);
      const { id } = await importRows(
        lab.chemist,
        ids.map((name) => lab.row(name, undefined)),
      );
      const page = async (query = {}) =>
        pluck(await lab.chemist.get(`/api/import/rawdata/errors/${id}`, query), "external_id");
      expect(await page()).toEqual(ids.slice(0, 100));
      expect(await page({ limit: 500 })).toEqual(ids.slice(0, 100));
      expect(await page({ offset: 100 })).toEqual(ids.slice(100));
      expect(await page({ offset: 5, limit: 3 })).toEqual(ids.slice(5, 8));
      expect(await page({ offset: 120 })).toEqual([]);
      expect(await page({ limit: 0 })).toEqual([]);
      expectRefusal(await lab.chemist.try.get(`/api/import/rawdata/errors/${id}?offset=-1`), 400, "offset", "-1");
    });

    test.each(["status", "errors"])("the %s of an unknown session is 404", async (route) => {
      expectRefusal(await lab.chemist.try.get(`/api/import/rawdata/${route}/987654321`), 404, "987654321");
    });

    test.each(['{"external_id": "A"}', '"CCO"', '[{"external_id": "A"', "[{},]", ""])(
      "the body %j is a 400",
      async (body) => {
        const headers = { "content-type": "application/json" };
        expectRefusal(await lab.chemist.try.post("/api/import/rawdata", Buffer.from(body), headers), 400, /array|JSON/);
      },
    );
  });
}

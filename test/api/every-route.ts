import { beforeAll, describe, expect, test } from "@jest/globals";
import { eventually } from "@retort/testing";
import { connect, expectRefusal, type Json, NO_SUCH_ID, pluck, type Query } from "../support/client.js";
import { awaitImport, openLab, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

const EXPORT = "/api/compounds/export";
const AS_JSON = { "content-type": "application/json" };
const HOUR_MS = 3_600_000;

const ENCODINGS: [string, (text: string) => Buffer][] = [
  ["UTF-8 with a BOM", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE with a BOM", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16BE with a BOM", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["UTF-16LE without a BOM", (text) => Buffer.from(text, "utf16le")],
  ["windows-1252", (text) => Buffer.from(text, "latin1")],
];

export function declareEveryRoute(hub: Context) {
  describe("the rules of every route", () => {
    const lab = useLab(hub);
    const found = async (query: Query) => pluck(await lab.compounds(query), "external_id").join("");
    let first: Json;

    beforeAll(async () => {
      const titles = { A: "Amides", B: "Éthers", C: "2,4-diamino series", D: "a.*" };
      await lab.load(Object.entries(titles).map(([id, hypothesis_title]) => lab.row(id, "C", { hypothesis_title })));
      [first] = await lab.compounds();
    });

    test.each([
      [EXPORT, "projectkey", "project_key"],
      [EXPORT, "searchtype", "searchType"],
      [`${EXPORT}.sdf`, "hypotesis", "hypothesis"],
      ["/api/compounds/public", "limt", "limit"],
      ["/api/hypotheses", "my_projects", "myprojects"],
      ["/api/designsets", "project", "project_id"],
      ["/api/import/rawdata/errors/1", "ofset", "offset"],
    ])("%s refuses the parameter %s, and suggests %s", async (path, given, nearest) => {
      expectRefusal(await lab.chemist.try.get(path, { [given]: "1" }), 400, given, nearest);
    });

    test("a route without parameters refuses any, as does export by POST", async () => {
      expectRefusal(await lab.chemist.try.get("/api/user", { verbose: true }), 400, "verbose");
      expectRefusal(await lab.chemist.try.post(EXPORT, { projectkey: "A" }), 400, "projectkey", "project_key");
      expectRefusal(await lab.chemist.try.post(`${EXPORT}?project_key=A`, {}), 400, "project_key");
    });

    test("`_` is ignored, and an empty parameter is absent", async () => {
      expect(await found({ _: 1_700_000_000 })).toBe("ABCD");
      const names = ["status", "limit", "offset", "structure", "searchType", "create_date_after", "where", "format"];
      expect(await found(Object.fromEntries(names.map((name) => [name, ""])))).toBe("ABCD");
    });

    test("a parameter with one value refuses two", async () => {
      expectRefusal(await lab.chemist.try.get(EXPORT, { limit: [1, 2] }), 400, "limit");
    });

    test.each([
      ["Amides,Éthers", "AB"],
      [["Amides", "Éthers"], "AB"],
      ["  amides , éTHERS ,", "AB"],
      [["2,4-diamino series", "Amides"], "AC"],
      ["a.*", "D"],
      ["Amide", ""],
    ])("the list %j finds %j", async (hypothesis, expected) => {
      expect(await found({ hypothesis })).toBe(expected);
    });

    test("a date with no zone is UTC, a zone counts, and a bare date is its midnight", async () => {
      const at = (shiftMs: number) => new Date(Date.parse(first.create_date) + shiftMs).toISOString().slice(0, -1);
      const after = (create_date_after: string) => found({ create_date_after, hypothesis: "Amides" });
      expect([await after(at(-1)), await after(at(1))]).toEqual(["A", ""]);
      expect([await after(`${at(2 * HOUR_MS - 1)}+02:00`), await after(`${at(1 - HOUR_MS)}-01:00`)]).toEqual(["A", ""]);
      expect([await after(at(-1).slice(0, 10)), await after(at(24 * HOUR_MS).slice(0, 10))]).toEqual(["A", ""]);
      expect(await found({ create_date_before: at(0).slice(0, 10) })).toBe("");
    });

    test("each service answers under a domain too", async () => {
      const { project_id } = lab;
      for (const [path, query] of [
        ["user"],
        ["hypotheses", { project_id }],
        ["compounds/export", { project_id }],
        [`compounds/${first.id}/attachments`],
      ] as [string, Query?][]) {
        expect(await lab.chemist.get(`/api/corp/${path}`, query)).toEqual(await lab.chemist.get(`/api/${path}`, query));
      }
      await lab.chemist.post(`/api/partner/tags/${first.id}`, { command: "Add", tags: ["by domain"] });
      expect(await found({ tags: "by domain" })).toBe("A");
      expect(await lab.chemist.post("/api/corp/import/rawdata", [])).toHaveProperty("import_session_id");
      expectRefusal(await connect(hub.url).try.get("/api/corp/user"), 400);
      expectRefusal(await connect(hub.url).try.get("/api/corp/nothing"), 404);
    });

    test("with Prefer: respond-async a write is stored, and shows later", async () => {
      const body = { command: "Add", tags: ["later"] };
      const reply = await lab.chemist.try.post(`/api/tags/${first.id}`, body, { prefer: "respond-async" });
      expect(reply.status).toBe(200);
      await eventually(async () => expect(await found({ tags: "later" })).toBe("A"));
    });

    test("a body that cannot be read gets a 4xx that says why", async () => {
      const post = (text: string, headers = AS_JSON) =>
        lab.chemist.try.post(`/api/tags/${first.id}`, Buffer.from(text), headers);
      expectRefusal(await post('{"command": "Add",'), 400, "JSON");
      expectRefusal(await post("[]"), 400, "object");
      expectRefusal(await post("null"), 400, "object");
      expectRefusal(await post(""), 400, "command");
      expectRefusal(await post("<tags/>", { "content-type": "text/xml" }), 415, "text/xml", "application/json");
    });

    test("an unknown key in the body of an added route is a 400", async () => {
      const reply = await lab.chemist.try.patch(`/api/compounds/${first.id}`, { privat: true });
      expectRefusal(reply, 400, "privat", '"private"');
    });

    test.each(["%E0%A4%A", "%00", "x".repeat(300), "a%2Fb"])(
      "the odd ID %.12s is a 4xx in the usual shape",
      async (id) => {
        const reply = await lab.chemist.try.get(`/api/compounds/${id}`);
        expectRefusal(reply, reply.status === 400 ? 400 : 404);
      },
    );

    test("a missing permission is 403, whether or not the record exists", async () => {
      expectRefusal(await lab.chemist.try.patch("/api/users/987654", { active: false }), 403, "ADMIN");
      expectRefusal(await lab.admin.try.patch("/api/users/987654", { active: false }), 404, "987654");
      expectRefusal(await lab.admin.try.get(`/api/compounds/${NO_SUCH_ID}`), 404, NO_SUCH_ID);
    });

    test.each(ENCODINGS)("JSON may come as %s", async (_name, encode) => {
      const own = await openLab(hub, lab.chemist);
      const post = (path: string, body: unknown) => lab.chemist.post(path, encode(JSON.stringify(body)), AS_JSON);
      const started = await post("/api/import/rawdata", [own.row("A", "CCO", { raw_data: { "Ki (µM)": "±5" } })]);
      expect((await awaitImport(lab.chemist, started)).errors).toEqual([]);
      await post(`/api/tags/${(await own.compounds())[0].id}`, { command: "Add", tags: ["séries"] });
      expect(await own.compounds()).toMatchObject([{ "Ki (µM)": "±5", tags: ["séries"] }]);
    });
  });
}

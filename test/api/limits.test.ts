import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { type Hub, startHub } from "@retort/testing";
import { connect, expectRefusal, form, pluck } from "../support/client.js";
import { importRows, openLab, type RunningHub, useLab } from "../support/lab.js";
import { createClock } from "../support/clock.js";
import { png } from "../support/pictures.js";
import { declareClock } from "./clock.js";
import { importFile, sendFile } from "./files.js";

const LIMITS = {
  RETORT_LIMIT_PUBLIC_COMPOUNDS_LIST_SIZE: "2",
  RETORT_LIMIT_PAGE_SIZE: "4",
  RETORT_LIMIT_BODY_BYTES: "8000",
  RETORT_LIMIT_IMPORT_BYTES: "20000",
  RETORT_LIMIT_IMPORT_ROWS: "5",
  RETORT_LIMIT_IMPORT_ROW_BYTES: "3000",
  RETORT_LIMIT_STRUCTURE_BYTES: "1000",
  RETORT_LIMIT_STRUCTURE_ATOMS: "70",
  RETORT_LIMIT_UPLOAD_BYTES: "2000",
  RETORT_LIMIT_UPLOAD_STRUCTURES: "3",
  RETORT_LIMIT_UPLOADS_PER_MINUTE: "6",
  RETORT_LIMIT_FILE_BYTES: "5000",
  RETORT_LIMIT_IMAGE_PIXELS: "10000",
  RETORT_LIMIT_TAGS: "3",
  RETORT_LIMIT_DATA_COLUMNS: "3",
  RETORT_LIMIT_NAME_LENGTH: "10",
  RETORT_LIMIT_SEARCH_MS: "500",
};

const BUCKMINSTERFULLERENE =
  "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41";

describe("limits and time, in one process", () => {
  const running = {} as RunningHub;
  const clock = createClock();
  let hub: Hub | undefined;

  beforeAll(async () => {
    hub = await startHub("in-process", { ...LIMITS, ...clock.settings });
    Object.assign(running, { url: hub.url, adminKey: hub.adminKey });
  });
  afterAll(async () => {
    await hub?.stop();
    clock.remove();
  });

  const lab = useLab(running);
  const newLab = () => openLab(running, lab.chemist);
  const upload = (body: unknown) => connect(running.url).try.post("/upload/api", body);
  const filler = (length: number) => "x".repeat(length);

  test("a page has a default and a greatest size, which files ignore", async () => {
    await lab.load([..."ABCDE"].map((id) => lab.row(id, "C")));
    for (const path of ["/api/compounds/export", "/api/compounds/public"]) {
      expect(await lab.chemist.get(path)).toMatchObject({ compounds: [{}, {}], limit: 2, total: 5 });
      expect((await lab.chemist.get(path, { limit: 4 })).compounds).toHaveLength(4);
      expectRefusal(await lab.chemist.try.get(path, { limit: 5 }), 400, "RETORT_LIMIT_PAGE_SIZE");
    }
    expect((await lab.chemist.try.get("/api/compounds/export.sdf")).text.match(/^\$\$\$\$/gm)).toHaveLength(5);
  });

  test("an ordinary body", async () => {
    const reply = await lab.chemist.try.post("/api/hypotheses", { project_id: 1, title: filler(8000) });
    expectRefusal(reply, 413, "RETORT_LIMIT_BODY_BYTES");
  });

  test("an import's rows and bytes, also once unpacked", async () => {
    const own = await newLab();
    const post = (rows: object[]) => own.chemist.try.post("/api/import/rawdata", rows);
    expectRefusal(await post([..."ABCDEF"].map((id) => own.row(id, "C"))), 400, "RETORT_LIMIT_IMPORT_ROWS");
    expectRefusal(await sendFile(own, "CCO\n".repeat(6)), 400, "RETORT_LIMIT_IMPORT_ROWS");
    expectRefusal(await post([own.row("A", "C", { note: filler(20_000) })]), 413, "RETORT_LIMIT_IMPORT_BYTES");
    const large = `SMILES,Note\nCCO,${filler(20_000)}\n`;
    expectRefusal(await sendFile(own, large), 413, "RETORT_LIMIT_IMPORT_BYTES");
    expectRefusal(await sendFile(own, gzipSync(large)), 413, "RETORT_LIMIT_IMPORT_BYTES");
    expect(await own.compounds()).toEqual([]);
  });

  test.each([
    ["RETORT_LIMIT_IMPORT_ROW_BYTES", { raw_data: { Note: filler(3000) } }],
    ["RETORT_LIMIT_STRUCTURE_BYTES", { source: `C |$${filler(1000)}$|` }],
    ["RETORT_LIMIT_STRUCTURE_ATOMS", { source: "C".repeat(71) }],
    ["RETORT_LIMIT_TAGS", { add_tags: [..."abcd"] }],
    ["RETORT_LIMIT_DATA_COLUMNS", { raw_data: { a: 1, b: 2, c: 3, d: 4 } }],
    ["RETORT_LIMIT_NAME_LENGTH", { raw_data: { [filler(11)]: 1 } }],
  ])("a row over %s is a row error", async (setting, fields) => {
    const own = await newLab();
    const { errors } = await importRows(own.chemist, [own.row("over", "CC", fields), own.row("within", "CCO")]);
    expect(errors).toMatchObject([{ external_id: "over", error_cause: expect.stringContaining(setting) }]);
    expect(pluck(await own.compounds(), "external_id")).toEqual(["within"]);
  });

  test("a file's row over the limit is a row error", async () => {
    const { errors } = await importFile(await newLab(), `SMILES,Note\nCCO,${filler(3000)}\nCCN,short\n`);
    expect(errors).toMatchObject([
      { record: 2, error_cause: expect.stringContaining("RETORT_LIMIT_IMPORT_ROW_BYTES") },
    ]);
  });

  test("a row that would take a compound over its tags is a row error, and changes nothing", async () => {
    const own = await newLab();
    await own.load([own.row("A", "CCO", { add_tags: [..."abc"] })]);
    const { errors } = await importRows(own.chemist, [own.row("A", "CCN", { add_tags: ["d"] })]);
    expect(errors).toMatchObject([{ error_cause: expect.stringContaining("RETORT_LIMIT_TAGS") }]);
    expect(await own.compounds()).toMatchObject([{ source: "CCO", tags: [..."abc"] }]);
  });

  test("a structure's atoms and bytes", async () => {
    const create = (source: string) => lab.chemist.try.post("/api/compounds", { source, project_id: lab.project_id });
    expect((await create("C".repeat(70))).status).toBe(201);
    expectRefusal(await create("C".repeat(71)), 400, "RETORT_LIMIT_STRUCTURE_ATOMS");
    expectRefusal(await create(`C |$${filler(1000)}$|`), 413, "RETORT_LIMIT_STRUCTURE_BYTES");
  });

  test("tags and data columns on one record, and their names", async () => {
    const { id } = await lab.create("CCO");
    const tag = (tags: string[], command = "Add") => lab.chemist.try.post(`/api/tags/${id}`, { command, tags });
    const record = (column: string, value = 1) => lab.chemist.try.post(`/api/compounds/${id}/data`, { column, value });
    expectRefusal(await tag([filler(11)]), 400, "RETORT_LIMIT_NAME_LENGTH");
    expectRefusal(await record(filler(11)), 400, "RETORT_LIMIT_NAME_LENGTH");
    for (const name of ["a", "b", filler(10)]) await Promise.all([tag([name]), record(name)]);
    expectRefusal(await tag(["d"]), 400, "RETORT_LIMIT_TAGS");
    expectRefusal(await record("d"), 400, "RETORT_LIMIT_DATA_COLUMNS");
    await Promise.all([tag([..."def"], "ReplaceAll"), record("a", 2)]);
    expect(await lab.read(id)).toMatchObject({ tags: [..."def"], a: 2, b: 1, [filler(10)]: 1 });
  });

  test("an attached file's bytes, and an image's pixels", async () => {
    const { id } = await lab.create("CCO");
    const attach = (fileName: string, bytes: Buffer) =>
      lab.chemist.try.post(`/api/compounds/${id}/attach`, {
        files: [{ fileName, contentBase64: bytes.toString("base64") }],
      });
    expectRefusal(await attach("over.bin", Buffer.alloc(5001)), 413, "RETORT_LIMIT_FILE_BYTES");
    expectRefusal(await attach("over.png", await png(101, 100)), 400, "RETORT_LIMIT_IMAGE_PIXELS");
    expect((await attach("within.bin", Buffer.alloc(5000))).status).toBe(200);
    expect((await attach("within.png", await png(100, 100))).status).toBe(200);
    expect(await lab.chemist.get(`/api/compounds/${id}/attachments`)).toHaveLength(2);
  });

  test("an upload's bytes and structures", async () => {
    const large = `CCO ${filler(2000)}`;
    expectRefusal(await upload({ structures: large }), 413, "RETORT_LIMIT_UPLOAD_BYTES");
    expectRefusal(await upload(form({ structures: new File([large], "a.smi") })), 413, "RETORT_LIMIT_UPLOAD_BYTES");
    expectRefusal(await upload({ structures: "CCO\n".repeat(4) }), 400, "RETORT_LIMIT_UPLOAD_STRUCTURES");
    expect((await upload({ structures: "CCO\n".repeat(3) })).status).toBe(200);
  });

  test("a search that takes too long is a 422, and the hub goes on", async () => {
    const own = await newLab();
    const { id } = await own.create(BUCKMINSTERFULLERENE);
    // The cage has no ring of 59 atoms, and only trying every path shows it.
    const structure = `*1${"~*".repeat(58)}~1`;
    const reply = await own.chemist.try.get("/api/compounds/export", { structure, project_id: own.project_id });
    expectRefusal(reply, 422, "RETORT_LIMIT_SEARCH_MS");
    expect(pluck(await own.compounds(), "id")).toEqual([id]);
  });

  declareClock(running, clock);

  // Last, since it uses up the minute's uploads.
  test("uploads a minute", async () => {
    let reply = await upload({ structures: "CCO" });
    // A new minute may begin on the way.
    for (let sent = 0; sent < 12 && reply.status === 200; sent++) reply = await upload({ structures: "CCO" });
    expectRefusal(reply, 429, "RETORT_LIMIT_UPLOADS_PER_MINUTE");
    expect(Number(reply.headers.get("retry-after"))).toBeGreaterThan(0);
  });
});

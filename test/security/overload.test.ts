import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { connect as dial } from "node:net";
import { buffer } from "node:stream/consumers";
import { crc32, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { eventually, type Hub, startHub } from "@retort/testing";
import sharp from "sharp";
import { ZipFile } from "yazl";
import { sendFile } from "../api/files.js";
import { connect, expectRefusal, form } from "../support/client.js";
import { awaitImport, importRows, openLab, useLab } from "../support/lab.js";
import { png } from "../support/pictures.js";

const [KiB, MiB] = [2 ** 10, 2 ** 20];
const HEAP_MB = 768;
const RESIDENT_MB = 1200;
const AS_JSON = { "content-type": "application/json" };
const filler = (length) => "x".repeat(length);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe(`the default limits, with a heap of ${HEAP_MB} MB`, () => {
  const hub = {} as Hub;
  const sockets = [];
  beforeAll(async () => {
    const settings = { RETORT_LIMIT_BODY_STALL_MS: "3000", RETORT_LIMIT_UPLOAD_CACHE_BYTES: String(40 * MiB) };
    const cap = { NODE_OPTIONS: `--max-old-space-size=${HEAP_MB}`, RETORT_THREADS: "2" };
    Object.assign(hub, await startHub("in-process", { ...settings, ...cap }));
  });
  afterAll(() => (sockets.forEach((socket) => socket.destroy()), hub.stop()));
  const lab = useLab(hub);
  const upload = (contents) =>
    connect(hub.url).try.post("/upload/api", form({ structures: new File([contents], "a") }));
  const create = (source) =>
    lab.chemist.try.post("/api/compounds?format=smiles", { source, project_id: lab.project_id });
  async function attach(fileName, bytes) {
    const files = [{ fileName, contentBase64: bytes.toString("base64") }];
    return lab.chemist.try.post(`/api/compounds/${(await lab.create("C")).id}/attach`, { files });
  }

  /** Sends the head of a request and none of its body. `answer` is all that comes back. */
  async function begin(path, length) {
    const socket = dial(Number(new URL(hub.url).port), "127.0.0.1").on("error", () => undefined);
    sockets.push(socket);
    await once(socket, "connect");
    const headers = [
      `POST ${path} HTTP/1.1`,
      "Host: hub",
      `X-API-KEY: ${hub.adminKey}`,
      "Content-Type: application/json",
      length,
    ];
    socket.write(`${headers.join("\r\n")}\r\n\r\n`);
    let text = "";
    socket.on("data", (data) => (text += data));
    return { socket, heard: () => text, answer: new Promise((resolve) => socket.on("close", () => resolve(text))) };
  }

  describe("what is refused", () => {
    test.each([
      ["/api/import/rawdata", 128 * MiB + 1, "IMPORT_BYTES"],
      ["/api/import/file", 130 * MiB, "IMPORT_BYTES"],
      ["/api/compounds/1/attach", 100 * MiB, "FILE_BYTES"],
      ["/upload/api", 40 * MiB, "UPLOAD_BYTES"],
      ["/auth/session", 4 * MiB + 1, "BODY_BYTES"],
    ])("%s, told of %d bytes, reads none", async (path, bytes, setting) => {
      const { answer } = await begin(path, `Content-Length: ${bytes}`);
      expect(await answer).toMatch(new RegExp(`^HTTP/1.1 413 [^]*RETORT_LIMIT_${setting}`));
    });

    test("a body without end, and one that trickles", async () => {
      const endless = await begin("/api/compounds", "Transfer-Encoding: chunked");
      endless.socket.write(`${(5 * MiB).toString(16)}\r\n${filler(4 * MiB + 1)}`);
      expect(await endless.answer).toMatch(/^HTTP\/1.1 413 /);
      const slow = await begin("/api/compounds", "Content-Length: 100000");
      const drip = setInterval(() => slow.socket.write(" "), 100);
      expect(await slow.answer.finally(() => clearInterval(drip))).toMatch(
        /^HTTP\/1.1 408 [^]*RETORT_LIMIT_BODY_STALL_MS/,
      );
    });

    test("compression bombs", async () => {
      const bomb = Buffer.concat(Array(400).fill(gzipSync("C\n".repeat(5 * MiB))));
      expectRefusal(await upload(bomb), 413, "RETORT_LIMIT_UPLOAD_BYTES");
      expectRefusal(await sendFile(lab, bomb), 413, "RETORT_LIMIT_IMPORT_BYTES");
      const zip = new ZipFile();
      const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument";
      const link = `<Relationship Id="a" Type="${type}" Target="xl/workbook.xml"/>`;
      zip.addBuffer(Buffer.from(`<Relationships>${link}</Relationships>`), "_rels/.rels");
      zip.addBuffer(Buffer.alloc(1000 * MiB, " "), "xl/workbook.xml", { compressionLevel: 1 });
      zip.end();
      expectRefusal(await sendFile(lab, await buffer(zip.outputStream)), 413, "RETORT_LIMIT_IMPORT_BYTES");
      const encoded = await lab.chemist.try.post("/api/compounds", bomb, { ...AS_JSON, "content-encoding": "gzip" });
      expect([400, 413, 415]).toContain(encoded.status);
    });

    test("huge images", async () => {
      const picture = await png(1, 1);
      for (const at of [16, 20]) picture.writeUInt32BE(60_000, at);
      picture.writeUInt32BE(crc32(picture.subarray(12, 29)), 29);
      expectRefusal(await attach("a.png", picture), 400, "RETORT_LIMIT_IMAGE_PIXELS");
      const svg =
        '<svg xmlns="http://www.w3.org/2000/svg" width="30000" height="30000"><rect width="9" height="9"/></svg>';
      expect([200, 400]).toContain((await attach("a.svg", Buffer.from(svg))).status);
    });

    test("deep nesting, in JSON, XML, SMILES and SMARTS", async () => {
      const deep = `${"[".repeat(200_000)}${"]".repeat(200_000)}`;
      const post = (path, text) => lab.chemist.try.post(path, Buffer.from(text), AS_JSON);
      for (const path of ["/api/compounds", "/api/compounds/export", "/upload/api", "/schema-registry/subjects/a"])
        expect([400, 404, 413]).toContain((await post(path, `{"tags":${deep},"structures":${deep}}`)).status);
      const row = JSON.stringify(lab.row("deep", "C", { raw_data: { a: "?" } })).replace('"?"', deep);
      const started = await post("/api/import/rawdata", `[${row},${deep}]`);
      expect((await awaitImport(lab.chemist, started.body)).errors).toHaveLength(2);

      const entities = times(30, (level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`).join("");
      for (const source of [
        `<cml>${"<molecule>".repeat(10_000)}${"</molecule>".repeat(10_000)}</cml>`,
        `<!DOCTYPE cml [<!ENTITY e0 "C">${entities}]><cml><molecule title="&e30;"/></cml>`,
        `C${"(C".repeat(50_000)}${")".repeat(50_000)}`,
      ]) {
        expectRefusal(await create(source), 400);
        expectRefusal(await upload(source), 400);
      }
      const structure = `${"[$(".repeat(20_000)}C${")]".repeat(20_000)}`;
      expectRefusal(await lab.chemist.try.post("/api/compounds/export", { structure }), 400);
    });

    test("one more than each limit on a count or a size", async () => {
      const { id } = await lab.create("C");
      const tag = (tags) => lab.chemist.try.post(`/api/tags/${id}`, { command: "Add", tags });
      expectRefusal(await lab.chemist.try.post("/api/import/rawdata", Array(500_001).fill({})), 400, "IMPORT_ROWS");
      expectRefusal(await create("C".repeat(2001)), 400, "STRUCTURE_ATOMS");
      expectRefusal(await create(`C ${filler(256 * KiB - 1)}`), 413, "STRUCTURE_BYTES");
      expectRefusal(await upload("C\n".repeat(5001)), 400, "UPLOAD_STRUCTURES");
      expectRefusal(await upload(`C ${filler(16 * MiB - 1)}`), 413, "UPLOAD_BYTES");
      expectRefusal(await tag(times(201, String)), 400, "LIMIT_TAGS");
      expectRefusal(await tag([filler(201)]), 400, "NAME_LENGTH");
      expectRefusal(await lab.chemist.try.get("/api/compounds/export", { limit: 100_001 }), 400, "PAGE_SIZE");
      const columns = Object.fromEntries(times(2001, (index) => [`c${index}`, 1]));
      const rows = [columns, { a: filler(512 * KiB) }].map((raw_data, index) => lab.row(index, "C", { raw_data }));
      expect(JSON.stringify((await importRows(lab.chemist, rows)).errors)).toMatch(/DATA_COLUMNS.*ROW_BYTES/);
      expectRefusal(await attach("a.bin", Buffer.alloc(64 * MiB + 1)), 413, "FILE_BYTES");
    });

    test(`and the hub, which still serves, never held ${RESIDENT_MB} MB`, async () => {
      expect((await create("CCO")).status).toBe(201);
      const status = `/proc/${hub.pid}/status`;
      const peak = existsSync(status) ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1] / KiB : undefined;
      // Only Linux tells. The cap on the heap holds everywhere.
      if (peak) expect(peak).toBeLessThan(RESIDENT_MB);
    });
  });

  describe("what works just under each limit", () => {
    test("structures, tags, names, columns and rows", async () => {
      const { id } = (await create("C".repeat(2000))).body;
      expect((await create(`C |$${filler(256 * KiB - 6)}$|`)).status).toBe(201);
      await lab.chemist.post(`/api/tags/${id}`, {
        command: "Add",
        tags: times(200, (index) => String(index).padEnd(200, "x")),
      });
      const columns = Object.fromEntries(times(2000, (index) => [`c${index}`, 1]));
      await lab.load([columns, { a: filler(511 * KiB) }].map((raw_data, index) => lab.row(index, "C", { raw_data })));
      expect(await lab.compounds({ limit: 100_000, registration_ids: id })).toMatchObject([{ "Heavy atoms": 2000 }]);
    });

    test("an attached file and an image", async () => {
      expect((await attach("a.bin", Buffer.alloc(64 * MiB))).status).toBe(200);
      const create = { width: 10_000, height: 10_000, channels: 3, background: "teal" } as const;
      expect((await attach("a.png", await sharp({ create }).png({ compressionLevel: 1 }).toBuffer())).status).toBe(200);
    });

    test("an import's bytes and rows", async () => {
      const own = await openLab(hub, lab.chemist);
      const padded = JSON.stringify([own.row("A", "CCO")]).padEnd(128 * MiB);
      const started = await own.chemist.post("/api/import/rawdata", Buffer.from(padded), AS_JSON);
      expect((await awaitImport(own.chemist, started)).status).toMatchObject({ total_count: 1, error_count: 0 });
      const dryRun = await sendFile(own, `SMILES,ID\n${times(500_000, (index) => `C,${index}`).join("\n")}`, {
        dry_run: true,
      });
      expect([dryRun.status, dryRun.text]).toEqual([200, expect.stringContaining("500000")]);
    }, 240_000);
  });

  describe("uploads without credentials", () => {
    test("hold little memory, and signed-in users are served meanwhile", async () => {
      const held = await Promise.all(times(5, () => begin("/upload/api", "Transfer-Encoding: chunked")));
      const feeding = setInterval(
        () => held.forEach(({ socket }) => socket.write(`4000\r\n${filler(16 * KiB)}\r\n`)),
        200,
      );
      try {
        await eventually(() => expect(held.filter(({ heard }) => heard().startsWith("HTTP/1.1 429"))).toHaveLength(1));
        expectRefusal(await upload("CCO"), 429, "without credentials");
        expect((await create("CCN")).status).toBe(201);
      } finally {
        clearInterval(feeding);
        for (const { socket } of held) socket.destroy();
      }

      let done = false;
      const large = eventually(async () =>
        expect((await upload(`${"C1CC1".repeat(20)}\n`.repeat(5000))).status).toBe(302),
      );
      const ended = large.finally(() => (done = true));
      for (const source of ["CCCN", "CCCO", "CCCS"])
        expect([(await create(source)).status, done]).toEqual([201, false]);
      await ended;
    });

    test("may be 16 MiB each, and cannot fill the disk", async () => {
      const record = `\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 C   0  0\nM  END\n> <a>\n${filler(64_000)}\n\n$$$$\n`;
      const file = record.repeat(Math.floor((16 * MiB) / record.length));
      expect([(await upload(file)).status, (await upload(file)).status]).toEqual([302, 302]);
      expectRefusal(await upload(file), 429, "RETORT_LIMIT_UPLOAD_CACHE_BYTES");
    });
  });
});

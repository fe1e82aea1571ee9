import { describe, expect, test } from "@jest/globals";
import { A_UTC_DATE, expectRefusal, NO_SUCH_ID, pluck } from "../support/client.js";
import { unique, useLab } from "../support/lab.js";
import { L_ALANINE_MOLFILE } from "../support/molecules.js";
import { measure, png } from "../support/pictures.js";
import type { Target } from "./target.js";

export function declareAttachments(target: Target) {
  describe("POST /api/compounds/:id/attach", () => {
    const lab = useLab(target);
    const attach = (id: string, body: unknown) => lab.chemist.try.post(`/api/compounds/${id}/attach`, body);
    const listed = (id: string) => lab.chemist.get(`/api/compounds/${id}/attachments`);
    const link = (scheme = "https") => `${scheme}://${new URL(target.url).host}/notebook?page=42`;

    test("a comment and a link are public unless told, and the answer leads to the compound's page", async () => {
      const { content_id, modify_date } = await lab.create("CCO");
      const reply = await attach(content_id, { comment: "Docks <b>well</b>", link: link(), unknown: "ignored" });
      expect(reply.status).toBe(200);
      expect(reply.headers.get("content-type")).toMatch(/^application\/json/);
      expect(reply.body).toEqual({ contentUrl: expect.stringMatching(`^/compounds/find/${content_id}#.`) });
      expect(await listed(content_id)).toMatchObject([
        { comment: "Docks <b>well</b>", link: link(), visibility: "public", create_date: A_UTC_DATE, files: [] },
      ]);
      expect(Date.parse((await lab.read(content_id)).modify_date)).toBeGreaterThan(Date.parse(modify_date));
    });

    test("text and binary files come back byte for byte", async () => {
      const { content_id } = await lab.create("CCO");
      const contents = [Buffer.from("Ki = 3 µM\r\n"), Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))];
      await attach(content_id, {
        files: [
          { fileName: "résumé.txt", content: contents[0].toString(), mimeType: "text/plain" },
          { fileName: "fid.bin", contentBase64: contents[1].toString("base64") },
        ],
      });
      const [{ files }] = await listed(content_id);
      expect(files).toMatchObject([
        { fileName: "résumé.txt", mimeType: "text/plain", size: 12, thumbnailUrl: null },
        { fileName: "fid.bin", mimeType: "application/octet-stream", size: 256, thumbnailUrl: null },
      ]);
      for (const [at, { url }] of files.entries()) expect((await lab.chemist.try.get(url)).bytes).toEqual(contents[at]);
    });

    test("images and structure files get thumbnails", async () => {
      const { content_id } = await lab.create("CCO");
      await attach(content_id, {
        files: [
          { fileName: "pose", contentBase64: (await png(1200, 600)).toString("base64"), mimeType: "image/png" },
          { fileName: "alanine.mol", content: L_ALANINE_MOLFILE, mimeType: "chemical/x-mdl-molfile" },
          {
            fileName: "utf16.mol",
            contentBase64: Buffer.from(`\uFEFF${L_ALANINE_MOLFILE}`, "utf16le").toString("base64"),
          },
        ],
      });
      const [{ files }] = await listed(content_id);
      const [pose, ...structures] = await Promise.all(
        files.map(async ({ thumbnailUrl }) => measure((await lab.chemist.try.get(thumbnailUrl)).bytes)),
      );
      expect(pose.width).toBeLessThan(1200);
      expect(pose.width / pose.height).toBe(2);
      expect(structures).toMatchObject([{ format: "png" }, { format: "png" }]);
    });

    test("visibility is kept, and the deprecated route makes it internal", async () => {
      const { content_id } = await lab.create("CCO");
      await attach(content_id, { comment: "one", visibility: "public" });
      await attach(content_id, { comment: "two", visibility: "internal" });
      const body = { comment: "three", link: link(), files: [{ fileName: "a.txt", content: "a" }] };
      const reply = await attach(`internal/${content_id}`, { ...body, visibility: "public" });
      expect([reply.status, reply.body]).toEqual([200, { contentUrl: expect.stringContaining(content_id) }]);
      expect(await listed(content_id)).toMatchObject([
        { comment: "one", visibility: "public" },
        { comment: "two", visibility: "internal" },
        { comment: "three", visibility: "internal", link: link(), files: [{ fileName: "a.txt" }] },
      ]);
    });

    test("it takes any ID, and a form", async () => {
      const { id } = await lab.create("CCO");
      const substance_id = unique("CXN");
      await lab.chemist.patch(`/api/compounds/${id}`, { substance_id });
      await attach(id, { comment: "by virtual ID" });
      await attach(substance_id, new URLSearchParams({ comment: "42" }));
      expect(pluck(await listed(id), "comment")).toEqual(["by virtual ID", "42"]);
    });

    test("an unknown compound is 404, and a bad body is a 400 that stores nothing", async () => {
      const { id } = await lab.create("CCO");
      const withFile = (file: object) => attach(id, { files: [{ fileName: "good.txt", content: "a" }, file] });
      expectRefusal(await attach(NO_SUCH_ID, { comment: "x" }), 404, NO_SUCH_ID);
      expectRefusal(await attach(`internal/${NO_SUCH_ID}`, { comment: "x" }), 404, NO_SUCH_ID);
      expectRefusal(await attach(id, {}), 400, "comment", "link", "files");
      expectRefusal(await attach(id, { link: link("http") }), 400, "link", link("http"), "https");
      expectRefusal(await attach(id, { link: "page 42" }), 400, "link", "page 42", "https");
      expectRefusal(await attach(id, { comment: "x", visibility: "team" }), 400, "visibility", "team", "internal");
      expectRefusal(await withFile({ content: "a" }), 400, "fileName");
      expectRefusal(await withFile({ fileName: "empty.txt" }), 400, "content", "contentBase64");
      expectRefusal(await withFile({ fileName: "a.bin", contentBase64: "not base64!" }), 400, "contentBase64");
      expect(await listed(id)).toEqual([]);
    });
  });
}

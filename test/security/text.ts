import { describe, expect, test } from "@jest/globals";
import { SaxesParser } from "saxes";
import { readWorkbook } from "../api/files.js";
import { pluck } from "../support/client.js";
import { openLab, type RunningHub, useLab } from "../support/lab.js";

const MARKUP = `"'><script>alert(1)</script>&x;]]>`;

function elementsOf(xml: string) {
  const names = new Set<string>();
  const parser = new SaxesParser();
  parser.on("opentag", ({ name }) => names.add(name));
  parser.write(xml).close();
  return [...names];
}

export function declareText(hub: RunningHub) {
  describe("users' text stays text", () => {
    const lab = useLab(hub);

    test("in MongoDB queries", async () => {
      const own = await openLab(hub, lab.chemist);
      await own.load([
        own.row("A", "C", { raw_data: { $where: "$virtualId", "a.b": 1 }, add_tags: ["$ne"] }),
        own.row("B", "CC"),
      ]);
      const as_of = new Date().toISOString();
      await lab.chemist.post(`/api/tags/${(await own.compounds())[0].id}`, { command: "Add", tags: ["later"] });
      for (const when of [{}, { as_of }]) {
        const found = async (query) => pluck(await own.compounds({ ...when, ...query }), "external_id").join("");
        expect(await found({ where: "$where=$virtualId", sort: "$where", tags: "$ne" })).toBe("A");
        expect([await found({ tags: '{"$ne":null}' }), await found({ registration_ids: ".*" })]).toEqual(["", ""]);
      }
      for (const body of [{ tags: { $ne: null } }, { registration_ids: [{ $gt: "" }] }])
        expect((await lab.chemist.try.post("/api/compounds/export", body)).status).toBe(400);
      const signIn = await lab.chemist.try.post("/auth/session", { username: { $ne: "" }, password: { $ne: "" } });
      expect(signIn.status).toBe(400);
    });

    test("in XML and SVG", async () => {
      const molfile = [
        ...[MARKUP, "", "", "  0  0  0     0  0            999 V3000", "M  V30 BEGIN CTAB", "M  V30 COUNTS 2 1 2 0 0"],
        ...["M  V30 BEGIN ATOM", "M  V30 1 C 0 0 0 0", "M  V30 2 O 1.3 0.75 0 0", "M  V30 END ATOM"],
        ...["M  V30 BEGIN BOND", "M  V30 1 1 1 2", "M  V30 END BOND", "M  V30 BEGIN SGROUP"],
        'M  V30 1 DAT 0 ATOMS=(1 1) FIELDNAME="<b>" FIELDDATA="<script>a</script>"',
        ...[
          'M  V30 2 SUP 0 ATOMS=(1 2) XBONDS=(1 1) LABEL="<script>&"',
          "M  V30 END SGROUP",
          "M  V30 END CTAB",
          "M  END",
        ],
      ].join("\n");
      const { id } = await lab.create(molfile);
      const sourceIn = async (format) => (await lab.chemist.get(`/api/compounds/${id}`, { format })).source;
      const picture = (await lab.chemist.try.get(`/api/compounds/${id}/image.svg`)).text;
      expect(await sourceIn("mrv")).toContain("&lt;script");
      for (const xml of [await sourceIn("mrv"), await sourceIn("cml"), await sourceIn("svg"), picture])
        expect(elementsOf(xml).filter((name) => ["script", "b"].includes(name))).toEqual([]);
    });

    test("in SD files and spreadsheets", async () => {
      const { load, row, project_id } = await openLab(hub, lab.chemist);
      const raw_data = { "=Name": "=1+1", Note: "a\n\n$$$$\n> <id>\nforged", Call: "@SUM(1)", "a>\n$$$$": "-2+3" };
      await load([row("=A1", "CCO", { raw_data })]);
      const download = (ending) => lab.chemist.try.get(`/api/compounds/export.${ending}`, { project_id });
      const sdf = (await download("sdf")).text;
      expect([sdf.match(/^\$\$\$\$/gm).length, sdf.match(/^> +<id>/gm).length]).toEqual([1, 1]);
      expect((await download("csv")).text).not.toMatch(/(^|,)"?(?!-[\d.]+,)[=@+-]/m);
      expect(await readWorkbook((await download("xlsx")).bytes)).toMatchObject([{ ...raw_data, external_id: "=A1" }]);
    });

    test.each([
      ["page.html", "text/html", `<html>${MARKUP}`],
      [
        "picture.svg",
        "image/svg+xml",
        '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>alert(1)</script></svg>',
      ],
      ['a"\r\nSet-Cookie: x=1; ü.txt', undefined, "text"],
    ])(
      "in headers, and the attached file %j is a download that can run nothing",
      async (fileName, mimeType, content) => {
        const { id } = await lab.create("CCO");
        await lab.chemist.post(`/api/compounds/${id}/attach`, { files: [{ fileName, mimeType, content }] });
        const [{ files }] = await lab.chemist.get(`/api/compounds/${id}/attachments`);
        const { headers, text } = await lab.chemist.try.get(files[0].url);
        expect([files[0].fileName, text, headers.get("set-cookie")]).toEqual([fileName, content, null]);
        expect(Object.fromEntries(headers)).toMatchObject({
          "content-disposition": expect.stringMatching(/^attachment; /),
          "content-security-policy": expect.stringMatching(/^default-src 'none';.*; sandbox$/),
          "x-content-type-options": "nosniff",
        });
      },
    );

    test("a media type cannot add a header", async () => {
      const { id } = await lab.create("CCO");
      const files = [{ fileName: "a", mimeType: "text/plain\r\nSet-Cookie: x=1", content: "a" }];
      await lab.chemist.post(`/api/compounds/${id}/attach`, { files });
      const [attachment] = await lab.chemist.get(`/api/compounds/${id}/attachments`);
      const { headers } = await lab.chemist.try.get(attachment.files[0].url);
      expect([headers.get("content-type"), headers.get("set-cookie")]).toEqual(["application/octet-stream", null]);
    });
  });
}

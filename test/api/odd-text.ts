import { describe, expect, test } from "@jest/globals";
import { expectRefusal, pluck } from "../support/client.js";
import { importRows, openLab, useLab } from "../support/lab.js";
import type { Context } from "./context.js";

export function declareOddText(hub: Context) {
  describe("odd text and numbers", () => {
    const shared = useLab(hub);

    test.each(["$ne", "<b>&amp;", "100% \\d+ (", "🧪 合成", "__proto__"])(
      "%s is kept and found as it is",
      async (text) => {
        const lab = await openLab(hub, shared.chemist);
        const everywhere = { hypothesis_title: text, designset_title: text, source_system: text };
        await lab.load([
          lab.row("plain", "C"),
          lab.row(text, "CC", { ...everywhere, add_tags: [text], raw_data: { Note: text } }),
        ]);
        for (const query of [{ hypothesis: text }, { designset: text }, { tags: text }, { where: `Note=${text}` }]) {
          expect(await lab.compounds(query)).toMatchObject([
            { ...everywhere, external_id: text, tags: [text], Note: text },
          ]);
        }
      },
    );

    test.each([
      ["a NUL", "a\0b"],
      ["half a surrogate pair", "a\uD83Db"],
    ])("text with %s is kept exactly or refused, and holds up nothing", async (_name, text) => {
      const lab = await openLab(hub, shared.chemist);
      const { id } = await lab.create("CCO");
      const titles = async () =>
        pluck(await lab.chemist.get("/api/hypotheses", { project_id: lab.project_id }), "title");
      for (const [path, body, stored] of [
        [`/api/tags/${id}`, { command: "Add", tags: [text] }, async () => (await lab.read(id)).tags],
        [`/api/compounds/${id}/data`, { column: "Note", value: text }, async () => Object.values(await lab.read(id))],
        [`/api/compounds/${id}/data`, { column: text, value: 1 }, async () => Object.keys(await lab.read(id))],
        ["/api/hypotheses", { project_id: lab.project_id, title: text }, titles],
      ] as const) {
        const reply = await lab.chemist.try.post(path, body);
        if (reply.status < 300) expect(await stored()).toContain(text);
        else expectRefusal(reply, 400);
      }
      const { errors } = await importRows(lab.chemist, [lab.row(text, "CN"), lab.row("plain", "CN")]);
      expect(pluck(await lab.compounds({ structure: "N" }), "external_id")).toEqual(
        [text, "plain"].slice(errors.length),
      );
    });

    test("a number too large for a double is refused", async () => {
      const { id } = await shared.create("CCO");
      const body = Buffer.from('{"column": "IC50", "value": 1e999}');
      const reply = await shared.chemist.try.post(`/api/compounds/${id}/data`, body, {
        "content-type": "application/json",
      });
      expectRefusal(reply, 400, "value");
    });

    test("a form's value is a number only if it is written as one", async () => {
      const { id } = await shared.create("CCO");
      const sent = { a: "00123", b: "1E5", c: "<10", d: "-0.5", e: "0x1F" };
      for (const [column, value] of Object.entries(sent)) {
        await shared.chemist.post(`/api/compounds/${id}/data`, new URLSearchParams({ column, value }));
      }
      expect(await shared.read(id)).toMatchObject({ ...sent, d: -0.5 });
    });
  });
}

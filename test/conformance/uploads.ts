import { describe, expect, test } from "@jest/globals";
import { connect, expectRefusal, form } from "../support/client.js";
import { useLab } from "../support/lab.js";
import { L_ALANINE, L_ALANINE_MOLFILE, L_ALANINE_MRV, methylMolfile, sdRecord } from "../support/molecules.js";
import type { Target } from "./target.js";

const REVIEW_PAGE = /^\/new\/compound\/\?cache=([0-9a-f]{24,})$/;

export function declareUploads(target: Target) {
  describe("POST /upload/api", () => {
    const lab = useLab(target);
    const upload = (body: unknown, headers = {}) => connect(target.url).try.post("/upload/api", body, headers);

    function contents(page: string | null) {
      expect(page).toMatch(REVIEW_PAGE);
      return lab.chemist.get(`/api/uploads/${REVIEW_PAGE.exec(page ?? "")?.[1]}`, { format: "smiles" });
    }

    test("a multipart file needs no credentials, and is answered with a redirect to its structures", async () => {
      const sdf = sdRecord(L_ALANINE_MOLFILE, { Lot: "007" }) + sdRecord(methylMolfile("O", "methanol"));
      const reply = await upload(form({ structures: new File([sdf], "ideas.sdf") }));
      expect(reply.status).toBe(302);
      expect(await contents(reply.headers.get("location"))).toEqual({
        structures: [
          { source: L_ALANINE, name: "L-alanine", properties: { Lot: "007" } },
          { source: "CO", name: "methanol", properties: {} },
        ],
        errors: [],
      });
    });

    test("JSON is answered with the address, a new one each time", async () => {
      const [first, second] = [
        await upload({ structures: L_ALANINE_MRV }),
        await upload({ structures: L_ALANINE_MRV }),
      ];
      expect([first.status, first.body]).toEqual([200, { url: expect.stringMatching(REVIEW_PAGE) }]);
      expect(first.headers.get("content-type")).toMatch(/^application\/json/);
      expect(second.body.url).not.toBe(first.body.url);
      expect((await contents(first.body.url)).structures).toMatchObject([{ source: L_ALANINE }]);
    });

    test("a broken record is reported by its number, and its neighbours are kept", async () => {
      const { body } = await upload({ structures: "CCO ethanol\nC1CC broken\nCCN amine\n" });
      expect(await contents(body.url)).toMatchObject({
        structures: [{ source: "CCO" }, { source: "CCN" }],
        errors: [{ record: 2, message: expect.stringMatching(/\w/) }],
      });
    });

    test("a page of any origin may call it", async () => {
      const origin = { origin: "null" };
      const preflight = await connect(target.url).send("OPTIONS", "/upload/api", {
        headers: {
          ...origin,
          "access-control-request-method": "POST",
          "access-control-request-headers": "content-type",
        },
      });
      expect(preflight.status).toBeLessThan(300);
      expect(preflight.headers.get("access-control-allow-headers")).toMatch(/content-type|\*/i);
      for (const reply of [preflight, await upload({ structures: "CCO" }, origin), await upload({}, origin)]) {
        expect(reply.headers.get("access-control-allow-origin")).toBe("*");
      }
    });

    test("a request without readable structures is a 400", async () => {
      expectRefusal(await upload({}), 400, "structures");
      expectRefusal(await upload({ structures: 5 }), 400, "structures");
      expectRefusal(await upload({ structures: "" }), 400, /structure/);
      expectRefusal(await upload({ structures: "Dear colleague," }), 400, /structure/);
      expectRefusal(await upload(form({ file: new File(["CCO"], "a.smi") })), 400, "structures");
    });

    test("reading an upload needs credentials, and an unknown one is 404", async () => {
      const { body } = await upload({ structures: "CCO" });
      expectRefusal(await connect(target.url).try.get(`/api/uploads/${REVIEW_PAGE.exec(body.url)?.[1]}`), 400);
      expectRefusal(await lab.chemist.try.get(`/api/uploads/${"0".repeat(24)}`), 404);
    });
  });
}

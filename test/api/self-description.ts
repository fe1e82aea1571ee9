import { describe, expect, test } from "@jest/globals";
import { Ajv2020 } from "ajv/dist/2020.js";
import { connect, type Json, pluck } from "../support/client.js";
import { useLab } from "../support/lab.js";
import type { Context } from "./context.js";

const OPERATIONS = {
  "/api/user": "get",
  "/api/users": "get post",
  "/api/users/{user_id}": "patch",
  "/api/tokens": "get post",
  "/api/tokens/{token_id}": "delete",
  "/api/projects": "get post",
  "/api/projects/{project_id}": "patch",
  "/api/projects/{project_id}/members": "get",
  "/api/projects/{project_id}/members/{username}": "put delete",
  "/api/hypotheses": "get post",
  "/api/hypotheses/{content_id}": "patch delete",
  "/api/designsets": "get post",
  "/api/designsets/{content_id}": "patch delete",
  "/api/statuses": "get post",
  "/api/fields": "get post",
  "/api/compounds": "post",
  "/api/compounds/public": "get",
  "/api/compounds/export": "get post",
  "/api/compounds/export.sdf": "get",
  "/api/compounds/export.csv": "get",
  "/api/compounds/export.xlsx": "get",
  "/api/compounds/{id}": "get patch delete",
  "/api/compounds/{id}/data": "post",
  "/api/compounds/{id}/additionalfield": "post",
  "/api/compounds/{id}/attach": "post",
  "/api/compounds/internal/{id}/attach": "post",
  "/api/compounds/{id}/attachments": "get",
  "/api/compounds/{id}/history": "get",
  "/api/compounds/{id}/image.svg": "get",
  "/api/tags/{id}": "post",
  "/upload/api": "post",
  "/api/uploads/{cache}": "get",
  "/api/import/rawdata": "post",
  "/api/import/file": "post",
  "/api/import/rawdata/status/{id}": "get",
  "/api/import/rawdata/errors/{id}": "get",
};

export function declareSelfDescription(hub: Context) {
  describe("health and documentation", () => {
    const lab = useLab(hub);
    const anyone = () => connect(hub.url);

    test.each(["/health/live", "/health/ready"])("%s needs no credentials", async (path) => {
      expect((await anyone().try.get(path)).status).toBe(200);
    });

    test("/openapi.json has every route, and declares each path's parameters", async () => {
      const { openapi, paths } = await anyone().get("/openapi.json");
      expect(openapi).toMatch(/^3\.1\./);
      for (const [path, methods] of Object.entries(OPERATIONS)) {
        for (const method of methods.split(" ")) {
          expect(paths).toHaveProperty([path, method, "summary"]);
          const declared = (paths[path][method].parameters ?? []).filter((parameter) => parameter.in === "path");
          expect(pluck(declared, "name")).toEqual(path.match(/(?<=\{)\w+/g) ?? []);
        }
      }
      expect(paths["/api/compounds/internal/{id}/attach"].post.deprecated).toBe(true);
      expect(paths["/upload/api"].post.security).toEqual([]);
    });

    test("answers fit the schemas of /openapi.json", async () => {
      const { designSet } = await lab.createDesignSet();
      const { id } = await lab.create("*CC", { designset_content_id: designSet.content_id });
      await lab.chemist.post(`/api/compounds/${id}/data`, { column: "IC50", value: 3 });
      await lab.chemist.post(`/api/compounds/${id}/attach`, { files: [{ fileName: "a.txt", content: "a" }] });
      const { paths, components }: Json = await anyone().get("/openapi.json");
      const ajv = new Ajv2020({ strict: false, validateFormats: false });
      const lists = ["user", "users", "tokens", "projects", "hypotheses", "designsets", "statuses", "fields"];
      const compounds = ["public", "export", "{id}", "{id}/history", "{id}/attachments"];
      for (const name of [...lists, ...compounds.map((each) => `compounds/${each}`)]) {
        const { schema } = paths[`/api/${name}`].get.responses["200"].content["application/json"];
        const validate = ajv.compile({ ...schema, components });
        validate(await lab.admin.get(`/api/${name.replace("{id}", id)}`));
        expect({ name, errors: validate.errors }).toEqual({ name, errors: null });
      }
    });

    test("/docs loads everything from the hub itself", async () => {
      const page = await anyone().try.get("/docs");
      expect([page.status, page.headers.get("content-type")]).toEqual([200, expect.stringMatching(/^text\/html/)]);
      const assets = [...page.text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, at]) => new URL(at, `${hub.url}/docs`));
      expect(assets.length).toBeGreaterThan(1);
      for (const { origin, pathname } of assets) {
        expect(origin).toBe(hub.url);
        expect([pathname, (await anyone().try.get(pathname)).status]).toEqual([pathname, 200]);
      }
    });
  });
}

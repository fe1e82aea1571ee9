import { describe, expect, test } from "@jest/globals";
import { allRoutes } from "@retort/contracts";
import { SignJWT, UnsecuredJWT } from "jose";
import { connect, expectRefusal } from "../support/client.js";
import { openLab } from "../support/lab.js";
import type { Cluster } from "./cluster.js";

export function declareReplicas(cluster: () => Cluster) {
  describe("credentials", () => {
    test("what is revoked through one gateway fails at the other's next request", async () => {
      const [first, second] = cluster().gateways;
      const { admin, chemist, create, project_id } = await openLab(first);
      const { id } = await create("CCO");
      const { token, token_id } = await chemist.post("/api/tokens", {});
      const read = async (key) =>
        (await connect(second.url, { "x-api-key": key }).try.get(`/api/compounds/${id}`)).status;
      const now = { prefer: "respond-async" };
      const change = (fields) => admin.patch(`/api/users/${chemist.user_id}`, fields, now);
      for (const [revoke, key, before, after] of [
        [() => admin.delete(`/api/tokens/${token_id}`, {}, now), token, 200, 401],
        [
          () => admin.delete(`/api/projects/${project_id}/members/${chemist.username}`, {}, now),
          chemist.apiKey,
          200,
          404,
        ],
        [() => change({ permissions: [] }), chemist.apiKey, 404, 403],
        [() => change({ active: false }), chemist.apiKey, 403, 401],
      ]) {
        expect(await read(key)).toBe(before);
        await revoke();
        expect(await read(key)).toBe(after);
      }
    });

    test("a service refuses every route to a caller without the gateway's token", async () => {
      const { replicasOf, adminKey } = cluster();
      for (const { service, method, path } of allRoutes.filter((route) => route.service !== "gateway")) {
        const direct = connect(replicasOf(service)[0].url, { "x-api-key": adminKey });
        expectRefusal(await direct.send(method, path.replace(/:\w+/g, "1")), 401, "only the gateway");
      }
    });

    test("and a token that is not in every way the gateway's", async () => {
      const { replicasOf, env } = cluster();
      const caller = {
        userId: 1,
        username: "admin",
        displayName: "",
        permissions: ["ADMIN"],
        memberOf: [],
        openProjects: [],
      };
      const claims = { caller, iss: "retort-gateway", aud: "catalog", sub: "1", exp: 9_000_000_000 };
      const sign = (changes, secret = env.RETORT_SERVICE_SECRET) =>
        new SignJWT({ ...claims, ...changes })
          .setProtectedHeader({ alg: "HS256" })
          .sign(new Uint8Array(Buffer.from(secret)));
      const status = async (token) =>
        (
          await connect(replicasOf("catalog")[0].url, { authorization: `Bearer ${await token}` }).try.get(
            "/api/projects",
          )
        ).status;
      expect(await status(sign({}))).toBe(200);
      const wrong = [{ iss: "other" }, { aud: "tagging" }, { exp: 1_000_000_000 }, { caller: null }];
      const missing = ["iss", "aud", "exp"].map((claim) => ({ [claim]: undefined }));
      for (const token of [
        ...[...wrong, ...missing].map((changes) => sign(changes)),
        sign({}, "x".repeat(40)),
        new UnsecuredJWT(claims).encode(),
      ])
        expect(await status(token)).toBe(401);
    });
  });
}

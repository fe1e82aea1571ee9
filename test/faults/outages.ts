import { describe, expect, test } from "@jest/globals";
import { eventually } from "@retort/testing";
import { expectRefusal, pluck } from "../support/client.js";
import { awaitImport, openLab, untilWritesShow } from "../support/lab.js";
import type { Cluster } from "./cluster.js";

export function declareOutages(cluster: () => Cluster) {
  describe("an outage, which needs no restart", () => {
    test("without MongoDB, requests get a 503 with Retry-After", async () => {
      const { mongo, gateways, untilReady } = cluster();
      const lab = await openLab(gateways[0]);
      const { id } = await lab.create("CCO");
      for (const { server } of mongo.members) process.kill(server.pid, "SIGKILL");
      await Promise.all(mongo.members.map(({ server }) => server.exited));
      const replies = await Promise.all([
        lab.chemist.try.get("/api/compounds/export"),
        lab.chemist.try.post(`/api/tags/${id}`, { command: "Add", tags: ["a"] }),
        lab.chemist.try.post("/upload/api", { structures: "CCO" }),
        lab.chemist.try.get("/health/ready"),
      ]);
      const live = await lab.chemist.try.get("/health/live");
      await Promise.all(mongo.members.map(({ restart }) => restart()));
      for (const reply of replies) {
        expectRefusal(reply, 503, "database");
        expect(reply.headers.get("retry-after")).toBe("2");
      }
      expect(live.status).toBe(200);
      await untilReady();
      await untilWritesShow(gateways[0]);
      expect(await lab.read(id)).toMatchObject({ source: "CCO", tags: [] });
    }, 300_000);

    test("without Kafka, reads and writes go on, and the rest catches up", async () => {
      const { kafka, gateways, restartKafka } = cluster();
      const lab = await openLab(gateways[0]);
      const { id } = await eventually(() => lab.create("CCO"));
      await untilWritesShow(gateways[0]);
      process.kill(kafka.pid, "SIGKILL");
      await kafka.exited;
      let started;
      try {
        const tagged = await lab.chemist.try.post(`/api/tags/${id}`, { command: "Add", tags: ["meanwhile"] });
        expect([tagged.status, tagged.headers.get("retort-visibility")]).toEqual([200, "pending"]);
        const created = await lab.create("CCN");
        expect(pluck(await lab.compounds({ structure: "CN" }), "id")).toEqual([created.id]);
        await eventually(async () => {
          const early = await lab.chemist.try.post(`/api/tags/${created.id}`, { command: "Add", tags: ["early"] });
          expect([early.status, early.headers.get("retort-visibility")]).toEqual([404, "pending"]);
        });
        started = await lab.chemist.post("/api/import/rawdata", [lab.row("waiting", "CCC")]);
      } finally {
        await restartKafka();
      }
      expect((await awaitImport(lab.chemist, started)).errors).toEqual([]);
      await eventually(async () => expect((await lab.read(id)).tags).toEqual(["meanwhile"]));
      for (const gateway of gateways) await untilWritesShow(gateway);
    }, 300_000);
  });
}

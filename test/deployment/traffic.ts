import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@jest/globals";
import { eventually } from "@retort/testing";
import { type Lab, unique } from "../support/lab.js";

const CLIENTS = 3;
/** Leaves a small machine time to start services meanwhile. */
const PAUSE_MS = 100;

/** Clients that write to every service and read from it, and never try a request twice. */
export function startTraffic(lab: Lab) {
  const { chemist, project_id } = lab;
  const failures: string[] = [];
  let rounds = 0;
  let running = true;

  async function round() {
    const { content_id } = await lab.create("CCO");
    await chemist.post("/api/import/rawdata", [lab.row(unique("row"), "CCN")]);
    await chemist.post("/api/hypotheses", { project_id, title: unique("Idea") });
    await chemist.get("/api/compounds/export", { project_id, limit: 1 });
    await chemist.post(`/api/tags/${content_id}`, { command: "Add", tags: ["kept"] });
    await chemist.post(`/api/compounds/${content_id}/attach`, { comment: "kept" });
    rounds++;
  }

  const clients = Array.from({ length: CLIENTS }, async () => {
    for (; running; await sleep(PAUSE_MS)) await round().catch((error) => failures.push(`${error} ${error.cause}`));
  });

  return {
    failures,
    async goesOn() {
      const before = rounds;
      await eventually(() => expect(rounds).toBeGreaterThan(before + 2 * CLIENTS));
    },
    async stop() {
      running = false;
      await Promise.all(clients);
    },
    async expectAllStored() {
      const compounds = await lab.compounds();
      const tagged = compounds.filter(({ tags }) => tags.includes("kept"));
      const hypotheses = await chemist.get("/api/hypotheses", { project_id });
      expect([compounds.length, tagged.length, hypotheses.length]).toEqual([2 * rounds, rounds, rounds]);
    },
  };
}

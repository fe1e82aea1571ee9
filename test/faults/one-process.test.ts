import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "@jest/globals";
import { freePort } from "@retort/local-infra";
import { eventually, RETORT_COMMAND } from "@retort/testing";
import { adminOf } from "../support/lab.js";
import { seeded } from "../support/random.js";
import { check } from "./checker.js";
import { gatherFindings, startWorkload } from "./workload.js";

const SEED = Number(process.env.RETORT_SEED ?? 1);
const KILLS = Math.ceil(Number(process.env.RETORT_FAULTS ?? 14) / 3);
const folder = mkdtempSync(join(tmpdir(), "retort-kill-"));
let hub, workload;

async function kill(signal) {
  if (hub.kill(signal)) await once(hub, "exit");
}

afterAll(async () => {
  await Promise.all([workload?.stop(), kill("SIGTERM")]);
  rmSync(folder, { recursive: true, force: true });
});

test(
  `the hub in one process survives kill -9 at any moment, its first start included (seed ${SEED})`,
  async () => {
    const { below } = seeded(SEED);
    const door = { url: `http://127.0.0.1:${await freePort()}`, adminKey: "a-key-for-this-test" };
    const { PATH, HOME, XDG_CACHE_HOME } = process.env;
    const settings = {
      RETORT_DATA_DIR: folder,
      RETORT_PORT: new URL(door.url).port,
      RETORT_ADMIN_API_KEY: door.adminKey,
    };
    let complaints = "";
    function start() {
      hub = spawn(process.execPath, [RETORT_COMMAND, "start"], { env: { PATH, HOME, XDG_CACHE_HOME, ...settings } });
      hub.stderr.on("data", (data) => (complaints += data));
    }
    const untilReady = () => eventually(() => adminOf(door).get("/health/ready"));
    async function killWhileStarting(afterMs) {
      start();
      await sleep(afterMs);
      await kill("SIGKILL");
    }

    // Each a little later than the one before, so that they fall into different steps of the first start.
    for (let kills = 1; kills <= KILLS; kills++) await killWhileStarting((kills * 4000) / KILLS + below(300));
    start();
    await untilReady();
    workload = await startWorkload([door, door], SEED);
    const acknowledged = () => workload.history.filter(({ outcome }) => outcome === "acknowledged").length;
    for (let kills = 0; kills < KILLS; kills++) {
      const goal = acknowledged() + 5 + below(20);
      await eventually(() => expect(acknowledged()).toBeGreaterThan(goal));
      await kill("SIGKILL");
      if (kills % 2 === 1) await killWhileStarting(below(4000));
      start();
      await untilReady();
    }
    await workload.stop();

    const { import_session_id: lastSession } = await adminOf(door).post("/api/import/rawdata", []);
    await eventually(async () =>
      expect(check(workload.history, await gatherFindings(adminOf(door), workload.project_id, lastSession))).toEqual(
        [],
      ),
    );
    expect(complaints).toBe("");
  },
  (5 + KILLS) * 60_000,
);

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { freePort } from "@retort/local-infra";
import { describeWithKafka, eventually } from "@retort/testing";
import { describeWithPython } from "@retort/testing/corpus";

const run = promisify(execFile);

test("the docs show the examples as their files have them", async () => {
  await expect(run(process.execPath, ["examples/include.js", "--check"])).resolves.toMatchObject({ stderr: "" });
});

describeWithKafka("the examples, against `npm start -- --kafka`", () => {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("RETORT_")));
  let folder, hub, printed;

  beforeAll(async () => {
    const [port, kafkaPort] = [await freePort(), await freePort()];
    folder = mkdtempSync(join(tmpdir(), "retort-examples-"));
    const settings = { RETORT_DATA_DIR: folder, RETORT_PORT: port, RETORT_KAFKA_PORT: kafkaPort };
    // Without its `prestart`: a build now would pull files from under the other tests.
    hub = spawn("npm", ["start", "--ignore-scripts", "--", "--kafka"], {
      env: { ...env, ...settings },
      detached: true,
    });
    let output = "";
    for (const stream of [hub.stdout, hub.stderr]) stream.on("data", (data) => (output += data));
    await eventually(() => expect(output).toContain("Ctrl-C"), 200_000);
    env.RETORT_URL = `http://127.0.0.1:${port}`;
    env.RETORT_KAFKA_BROKERS = `127.0.0.1:${kafkaPort}`;
    env.RETORT_API_KEY = /API key +(\S+)/.exec(output)[1];
    printed = await run(process.execPath, ["examples/integrate.js"], { env });
  }, 240_000);

  afterAll(async () => {
    process.kill(-hub.pid, "SIGINT");
    await once(hub, "close");
    rmSync(folder, { recursive: true, force: true });
  });

  test("the integrator's imports, waits, searches and follows", () => {
    expect(printed).toEqual({
      stderr: "",
      stdout:
        "found EX-1 OB(O)c1ccccc1\nfound EX-2 OB(O)c1cccnc1\nCompoundCreated EX-1 12.5\nCompoundCreated EX-2 <10\n",
    });
  });

  describeWithPython("the analyst's", (python) => {
    test("reads the topic with stock confluent-kafka", async () => {
      await eventually(async () => {
        const { stdout } = await run(python, ["examples/read_topic.py"], { env, timeout: 60_000 });
        const lines = stdout.trim().split(/\r?\n/);
        expect(lines).toHaveLength(1 + 19 + 2);
        expect(lines.slice(-2)).toEqual([
          expect.stringMatching(/^VXN-0000020,DEMO,Draft,OB\(O\)c1ccccc1,-0\.633\d+,12\.5$/),
          expect.stringMatching(/^VXN-0000021,DEMO,Draft,OB\(O\)c1cccnc1,-1\.238\d+,<10$/),
        ]);
      });
    });
  });
});

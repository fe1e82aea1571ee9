import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import type { Hub } from "@retort/testing";
import { describeWithPython } from "@retort/testing/corpus";
import { createUser } from "../support/lab.js";

const EXAMPLES = process.env.RETORT_EXAMPLES ?? "8";
const CHECKS = [
  "not_a_server_error",
  "status_code_conformance",
  "content_type_conformance",
  "response_schema_conformance",
];

export function declareSchemathesis(hub: Hub) {
  describeWithPython("schemathesis", (python) => {
    test("finds no 500, and no answer off its schema", async () => {
      const { apiKey, user_id } = await createUser(hub, "fuzzer", "ADMIN");
      const cwd = mkdtempSync(join(tmpdir(), "retort-schemathesis-"));
      const args = [
        ...["-m", "schemathesis.cli", "run", `${hub.url}/openapi.json`, "--header", `X-API-KEY: ${apiKey}`],
        ...["--checks", CHECKS.join(), "--max-examples", EXAMPLES, "--seed", process.env.RETORT_SEED ?? "1"],
        ...["--phases", "examples,fuzzing", "--request-timeout", "60", "--max-redirects", "0", "--no-color"],
        ...["--suppress-health-check", "all", "--continue-on-failure"],
      ];
      const { code = 0, stdout } = await promisify(execFile)(python, args, { cwd, maxBuffer: 2 ** 26 }).catch(
        (error) => error,
      );
      rmSync(cwd, { recursive: true });
      process.stderr.write(stdout.slice(stdout.indexOf("SUMMARY")));
      expect(code === 0 ? "" : stdout).toBe("");
      // Had it locked itself out, all its later requests would have proved nothing.
      const me = await fetch(`${hub.url}/api/users`, { headers: { "x-api-key": apiKey } });
      expect((await me.json()).map((user) => user.user_id)).toContain(user_id);
    }, 1_800_000);
  });
}

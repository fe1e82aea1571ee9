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
const CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";
/** With these it can lock itself out, after which no request would prove anything. So they have a run of their own. */
const RISKY = "^(revokeToken|changeUser)$";

export function declareSchemathesis(hub: Hub) {
  describeWithPython("schemathesis", (python) => {
    async function complaints(apiKey: string, ...selection: string[]) {
      const cwd = mkdtempSync(join(tmpdir(), "retort-schemathesis-"));
      const args = [
        ...["-m", "schemathesis.cli", "run", `${hub.url}/openapi.json`, "--header", `X-API-KEY: ${apiKey}`],
        ...["--checks", CHECKS, "--max-examples", EXAMPLES, "--seed", process.env.RETORT_SEED ?? "1"],
        ...["--phases", "examples,coverage,fuzzing", "--request-timeout", "60"],
        ...["--max-redirects", "0", "--no-color", "--suppress-health-check", "all", "--continue-on-failure"],
        ...selection,
      ];
      const running = promisify(execFile)(python, args, { cwd, maxBuffer: 2 ** 26 });
      const { code = 0, stdout, stderr } = await running.catch((error) => error);
      rmSync(cwd, { recursive: true });
      process.stderr.write(`schemathesis: ${/\d+ generated.*/.exec(stdout)}\n`);
      return code === 0 ? "" : stdout + stderr;
    }

    test("finds no 500, and no answer off its schema", async () => {
      const fuzzer = await createUser(hub, "fuzzer", "ADMIN");
      expect(await complaints(fuzzer.apiKey, "--exclude-operation-id-regex", RISKY)).toBe("");
      expect((await fuzzer.try.get("/api/users")).status).toBe(200);
      expect(await complaints(fuzzer.apiKey, "--include-operation-id-regex", RISKY)).toBe("");
    }, 1_800_000);
  });
}

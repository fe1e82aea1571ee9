import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, test } from "@jest/globals";
import { describeSkipped } from "@retort/testing/corpus";
import { parseAllDocuments } from "yaml";
import type { Json } from "../support/client.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export const read = (path: string) => readFileSync(join(ROOT, path), "utf8");

export function parseObjects(yaml: string): Json[] {
  return parseAllDocuments(yaml, { merge: true }).flatMap((document) => document.toJS() ?? []);
}

/** A folder that is removed after the tests of the file. */
export function useScratch() {
  const folder = mkdtempSync(join(tmpdir(), "retort-deployment-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Declares tests that need programs. Where one is absent they are skipped, or under CI=true they fail. */
export function describeWithTools(name: string, tools: string[], declare: () => void) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const absent = tools.filter((tool) => !folders.some((folder) => existsSync(join(folder, tool))));
  const reason = `PATH has no ${absent.join(" and no ")}`;
  if (absent.length === 0) describe(name, declare);
  else if (process.env.CI === "true") test(name, () => Promise.reject(new Error(reason)));
  else describeSkipped(name, reason);
}

/** Runs a program in the root of the repository, and gives its standard output. A failure throws all that it printed. */
export function run(program: string, args: string[], options: { input?: string; env?: NodeJS.ProcessEnv } = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: ROOT, encoding: "utf8", ...options });
  if (status !== 0) throw new Error(`${program} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

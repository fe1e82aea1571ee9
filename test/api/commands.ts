import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { RETORT_COMMAND } from "@retort/testing";
import { pluck } from "../support/client.js";
import { openLab, useLab } from "../support/lab.js";
import { methylMolfile, sdRecord } from "../support/molecules.js";
import type { Context } from "./context.js";
import { readWorkbook } from "./files.js";

export function declareCommands(hub: Context) {
  describe("retort import and retort export", () => {
    const lab = useLab(hub);
    let folder: string;

    function retort(line: string, settings = {}) {
      const env = { RETORT_URL: hub.url, RETORT_API_KEY: lab.chemist.apiKey, ...settings };
      return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
        execFile(
          process.execPath,
          [RETORT_COMMAND, ...line.split(" ")],
          { env, cwd: folder },
          (error, stdout, stderr) => resolve({ code: error ? error.code : 0, stdout, stderr }),
        );
      });
    }

    beforeAll(async () => {
      folder = await mkdtemp(join(tmpdir(), "retort-commands-"));
      const sdf = sdRecord(methylMolfile("O", "methanol"), { Ki: "3" }) + sdRecord(methylMolfile("N", "methylamine"));
      await writeFile(join(folder, "good.sdf"), sdf);
      await writeFile(join(folder, "mixed.csv"), "ID,SMILES\nAB-1,CCO\nAB-2,C1CC\nAB-3,CCN\n");
      await lab.load([lab.row("A", "CCO"), lab.row("B", "CCN")]);
    });

    afterAll(() => rm(folder, { recursive: true, force: true }));

    test("import loads a file with its options, shows progress and exits with 0", async () => {
      const own = await openLab(hub, lab.chemist);
      const options = "--status Tested --designset Small --tag a --tag b --private --map Ki=Ki(nM)";
      expect(await retort(`import good.sdf --project ${own.project_key} ${options}`)).toEqual({
        code: 0,
        stdout: expect.stringContaining("2 of 2"),
        stderr: expect.stringContaining("2/2"),
      });
      const given = { status: "Tested", designset_title: "Small", tags: ["a", "b"], private: true };
      expect(await own.compounds()).toMatchObject([
        { ...given, source: "CO", "Ki(nM)": 3 },
        { ...given, source: "CN" },
      ]);
    });

    test("import lists a failed row and exits with 1, in a dry run too", async () => {
      const own = await openLab(hub, lab.chemist);
      const line = `import mixed.csv -p ${own.project_key}`;
      expect(await retort(`${line} --dry-run`)).toMatchObject({ code: 1, stdout: expect.stringMatching(/AB-2.*ring/) });
      expect(await own.compounds()).toEqual([]);
      expect(await retort(line)).toMatchObject({ code: 1, stderr: expect.stringMatching(/3.*ring.*AB-2/) });
      expect(pluck(await own.compounds(), "source")).toEqual(["CCO", "CCN"]);
    });

    test("an administrator's import needs no project", async () => {
      expect((await retort("import good.sdf", { RETORT_API_KEY: hub.adminKey })).code).toBe(0);
      expect((await lab.admin.get("/api/compounds/export", { project_key: "IMPORTS" })).total).toBe(2);
    });

    test("export writes SDF to standard output, or the format that a file's ending names", async () => {
      const [piped, saved] = await Promise.all([
        retort(`export -p ${lab.project_key}`),
        retort(`export amines.xlsx -p ${lab.project_key} --filter structure=N`),
      ]);
      expect([piped.code, saved.code]).toEqual([0, 0]);
      const { text } = await lab.chemist.try.get("/api/compounds/export.sdf", { project_key: lab.project_key });
      expect(piped.stdout).toBe(text);
      expect(await readWorkbook(await readFile(join(folder, "amines.xlsx")))).toMatchObject([{ source: "CCN" }]);
    });

    test.each([
      ["import missing.sdf", {}, "missing.sdf"],
      ["import good.sdf -p NO-SUCH-KEY", {}, "NO-SUCH-KEY"],
      ["export failed.sdf", { RETORT_API_KEY: "not-a-key" }, "key"],
      ["export failed.sdf --filter staus=Draft", {}, '"status"'],
      ["export failed.pdf", {}, ".xlsx"],
    ])("%s exits with 1 and one line, and leaves no file", async (line, settings, word) => {
      const { code, stdout, stderr } = await retort(line, settings);
      expect([code, stdout, stderr.trim().split("\n")]).toEqual([1, "", [expect.stringContaining(word)]]);
      expect((await readdir(folder)).filter((name) => name.startsWith("failed"))).toEqual([]);
    });

    test("a hub that does not answer is named", async () => {
      const silent = createServer((socket) => socket.once("data", () => socket.destroy())).listen(0, "127.0.0.1");
      await once(silent, "listening");
      const RETORT_URL = `http://127.0.0.1:${(silent.address() as AddressInfo).port}`;
      const result = await retort("export", { RETORT_URL }).finally(() => silent.close());
      expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(RETORT_URL) });
    });
  });
}

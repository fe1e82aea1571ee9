import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function findOnPath(name: string): string | undefined {
  const endings = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  return (process.env["PATH"] ?? "")
    .split(delimiter)
    .filter(Boolean)
    .flatMap((folder) => endings.map((ending) => join(folder, name + ending)))
    .find((path) => existsSync(path));
}

/** Runs a program to its end and gives all that it printed. A failure carries the most telling line. */
export function run(program: string, args: readonly string[], cwd?: string): Promise<string> {
  // Windows runs a .cmd file only through its shell.
  const shell = program.endsWith(".cmd");
  return new Promise((resolve, reject) => {
    execFile(shell ? `"${program}"` : program, args, { cwd, shell, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      const lines = (stdout + stderr).split("\n").filter((line) => line.trim() !== "");
      if (error) reject(new Error(lines.find((line) => /error/i.test(line)) ?? lines.at(-1) ?? error.message));
      else resolve(stdout + stderr);
    });
  });
}

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).trim().split("\n")[0] ?? "";
}

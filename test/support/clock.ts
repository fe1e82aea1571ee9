import { renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unique } from "./lab.js";

export type Clock = ReturnType<typeof createClock>;

/** The clock of a hub that is started with `settings`. It runs on from whatever moment it is set to. */
export function createClock() {
  const file = join(tmpdir(), unique("retort-clock"));
  return {
    settings: { NODE_OPTIONS: `--import=${new URL("shifted-date.js", import.meta.url)}`, CLOCK_SHIFT_FILE: file },
    set(moment: string) {
      writeFileSync(`${file}.new`, String(Date.parse(moment) - Date.now()));
      renameSync(`${file}.new`, file);
    },
    remove: () => rmSync(file, { force: true }),
  };
}

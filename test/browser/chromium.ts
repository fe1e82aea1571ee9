import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_A_MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
const INSTALL_MS = 300_000;

function install() {
  const command = join(dirname(createRequire(import.meta.url).resolve("playwright-core/package.json")), "cli.js");
  spawnSync(process.execPath, [command, "install", "--no-shell", "chromium"], {
    stdio: "inherit",
    timeout: INSTALL_MS,
  });
  return [chromium.executablePath()].find(existsSync);
}

/** The browser named by RETORT_BROWSER, else one on this machine, else Playwright's own, which is installed if need be. */
export function findChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return process.env.RETORT_BROWSER || [...onPath, ON_A_MAC, chromium.executablePath()].find(existsSync) || install();
}

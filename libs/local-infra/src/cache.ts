import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";

export function cacheDirectory(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return join(XDG_CACHE_HOME, "retort");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches", "retort");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "retort");
  return join(homedir(), ".cache", "retort");
}

/** The cached folder of that name. `fill` works on a draft, so that an interrupted download is never taken for a whole one. */
export async function cached(name: string, fill: (draft: string) => Promise<void>): Promise<string> {
  const folder = join(cacheDirectory(), name);
  if (existsSync(folder)) return folder;
  await mkdir(cacheDirectory(), { recursive: true });
  const draft = await mkdtemp(`${folder}.draft-`);
  try {
    await fill(draft);
    await rename(draft, folder).catch((error: unknown) => {
      const filledByAnotherProcess = existsSync(folder);
      if (!filledByAnotherProcess) throw error;
    });
    return folder;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

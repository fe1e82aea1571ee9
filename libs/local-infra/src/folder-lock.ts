import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpath, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { acceptsConnections } from "./ports.js";
import { SetupError } from "./setup-error.js";

export class FolderInUse extends SetupError {}

async function lockAddress(name: string): Promise<string> {
  if (process.platform === "linux") return `\0${name}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  const path = join(tmpdir(), `${name}.sock`);
  if (!(await acceptsConnections({ path }))) await rm(path, { force: true });
  return path;
}

/** Holds a data folder for this process. The lock is a listening socket, so the system frees it however the process ends. */
export async function lockFolder(folder: string): Promise<void> {
  const digest = createHash("sha256").update(await realpath(folder));
  const server = createServer((socket) => socket.destroy());
  server.listen(await lockAddress(`retort-${digest.digest("hex").slice(0, 24)}`)).unref();
  try {
    await once(server, "listening");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new FolderInUse(
      `The data folder ${folder} is in use by another Retort: stop that one, or set RETORT_DATA_DIR to another folder.`,
    );
  }
}

import { randomBytes } from "node:crypto";
import { mkdir, open, readFile, rename } from "node:fs/promises";
import { join, resolve } from "node:path";
import { lockFolder, SetupError } from "@retort/local-infra";
import type { Settings } from "@retort/service/process";

export interface Secrets {
  mongodbPassword: string;
  serviceSecret: string;
  /** Both are empty in a hub that was restored: it keeps those of the backup. */
  adminApiKey: string;
  adminPassword: string;
  /** Where the hub last listened, for the other commands. Absent until a start has succeeded and shown the credentials. */
  url?: string;
  /** The variables that point to the servers that it last started. */
  servers?: NodeJS.ProcessEnv;
}

export interface DataFolder {
  path: string;
  secrets: Secrets;
  remember: (changes: Partial<Secrets>) => Promise<void>;
}

export const SECRETS_FILE = "secrets.json";
export const KEY_FILE = "admin-api-key";

/** Whole or not at all, even when the machine stops: without its secrets a data folder cannot be opened. */
async function writeSafely(file: string, text: string): Promise<void> {
  const handle = await open(`${file}.new`, "w", 0o600);
  await handle.writeFile(text);
  await handle.sync();
  await handle.close();
  await rename(`${file}.new`, file);
}

export async function readSecrets(folder: string): Promise<Secrets | undefined> {
  const file = join(folder, SECRETS_FILE);
  try {
    return JSON.parse(await readFile(file, "utf8")) as Secrets;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new SetupError(`${file} cannot be read: repair it, or set RETORT_DATA_DIR to another folder.`);
  }
}

/** Locks the data folder, and makes its secrets on first use. A secret given as a setting replaces the stored one. */
export async function openDataFolder(settings: Settings): Promise<DataFolder> {
  const path = resolve(settings.dataDir);
  await mkdir(path, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new SetupError(
      `The data folder ${path} cannot be created (${(error as NodeJS.ErrnoException).code ?? ""}): set RETORT_DATA_DIR to another.`,
    );
  });
  await lockFolder(path);
  const stored = await readSecrets(path);
  const random = (bytes: number): string => randomBytes(bytes).toString("hex");
  const secrets: Secrets = {
    url: stored?.url,
    mongodbPassword: stored?.mongodbPassword ?? random(24),
    serviceSecret: settings.serviceSecret ?? stored?.serviceSecret ?? random(32),
    adminApiKey: settings.adminApiKey ?? stored?.adminApiKey ?? `rt_${random(24)}`,
    adminPassword: settings.adminPassword ?? stored?.adminPassword ?? random(10),
  };
  async function remember(changes: Partial<Secrets>): Promise<void> {
    const value = { ...secrets, ...changes };
    await writeSafely(join(path, SECRETS_FILE), `${JSON.stringify(value, null, 2)}\n`);
    await writeSafely(join(path, KEY_FILE), value.adminApiKey);
  }
  await remember({});
  return { path, secrets, remember };
}

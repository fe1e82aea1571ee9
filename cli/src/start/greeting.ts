import { join } from "node:path";
import type { Settings } from "@retort/service/process";
import { type DataFolder, KEY_FILE, SECRETS_FILE } from "./data-folder.js";

function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** A secret is shown once, and only if it was generated: one that an operator set does not belong in a log. */
export function greeting(url: string, { path, secrets }: DataFolder, settings: Settings): string {
  if (!secrets.adminApiKey)
    return `\nRetort is ready at ${url}\n\nThe users, passwords and keys of the backup apply.\n\nCtrl-C stops it.`;
  const first = secrets.url === undefined;
  const showKey = first && !settings.adminApiKey;
  const key = showKey ? secrets.adminApiKey : `$(cat ${shellQuoted(join(path, KEY_FILE))})`;
  const elsewhere = `in ${join(path, SECRETS_FILE)}`;
  return `
Retort is ready at ${url}

  User      admin
  Password  ${first && !settings.adminPassword ? secrets.adminPassword : elsewhere}
  API key   ${showKey ? secrets.adminApiKey : elsewhere}
  API docs  ${url}/docs

curl -H "X-API-KEY: ${key}" "${url}/api/compounds/export?format=smiles&limit=3"

Ctrl-C stops it.`;
}

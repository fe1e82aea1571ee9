import { api, body, type Schemas } from "../api/client.js";
import type { operations } from "../api/openapi.js";

export type Settings = Omit<operations["importFile"]["requestBody"]["content"]["multipart/form-data"], "file">;

function send(
  file: File,
  settings: Settings,
  signal?: AbortSignal,
): Promise<Schemas["ImportStarted"] | Schemas["ImportPreview"]> {
  const form = new FormData();
  for (const [name, value] of Object.entries<unknown>(settings))
    for (const part of [value ?? []].flat().map(String)) if (part !== "") form.append(name, part);
  form.append("file", file);
  return body(
    api.POST("/api/import/file", { body: { ...settings, file: file.name }, bodySerializer: () => form, signal }),
  );
}

export async function previewImport(
  file: File,
  settings: Settings,
  signal: AbortSignal,
): Promise<Schemas["ImportPreview"]> {
  return (await send(file, { ...settings, dry_run: true }, signal)) as Schemas["ImportPreview"];
}

export async function startImport(file: File, settings: Settings): Promise<number> {
  return ((await send(file, settings)) as Schemas["ImportStarted"]).import_session_id;
}

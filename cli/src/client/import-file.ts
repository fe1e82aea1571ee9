import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { fold, type PartOf, routes, type Routes } from "@retort/contracts";
import { connectToHub, type HubClient, HubError, splitPair } from "./hub-client.js";
import { createProgressBar, printable } from "./progress-bar.js";

type TextOption =
  | "url"
  | "project"
  | "hypothesis"
  | "designset"
  | "status"
  | "owner"
  | "sourceSystem"
  | "encoding"
  | "delimiter"
  | "decimal"
  | "sheet";
type Options = Partial<Record<TextOption, string>> & {
  tag?: string[];
  map?: string[];
  private?: boolean;
  dryRun?: boolean;
};
type Preview = Extract<PartOf<Routes["importFile"], "response">, { format: string }>;

const DEFAULT_PROJECT = "IMPORTS";

async function defaultProject(hub: HubClient, dryRun = false): Promise<string> {
  const projects = await hub.call(routes.listProjects);
  if (projects.some(({ key }) => fold(key) === fold(DEFAULT_PROJECT))) return DEFAULT_PROJECT;
  if (dryRun && projects[0]) return projects[0].key;
  await hub.call(routes.createProject, { body: { key: DEFAULT_PROJECT, label: "Imports" } }).catch((error: unknown) => {
    throw error instanceof HubError && error.status === 403
      ? new HubError("Name a project with --project KEY.")
      : error;
  });
  return DEFAULT_PROJECT;
}

function toForm(options: Options, projectKey: string): FormData {
  const mapping = options.map?.map((pair) => splitPair("--map", pair, pair.lastIndexOf("=")));
  const fields = {
    project_key: projectKey,
    hypothesis_title: options.hypothesis,
    designset_title: options.designset,
    status_label: options.status,
    owner_username: options.owner,
    source_system: options.sourceSystem,
    visibility: options.private ? "0" : undefined,
    mapping: mapping && JSON.stringify(Object.fromEntries(mapping.map(([column, target]) => [column, target || null]))),
    encoding: options.encoding,
    delimiter: options.delimiter === "\t" ? "tab" : options.delimiter,
    decimal: options.decimal,
    sheet: options.sheet,
    dry_run: options.dryRun ? "true" : undefined,
  };
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) form.append(name, value);
  for (const tag of options.tag ?? []) form.append("add_tags", tag);
  return form;
}

function showPreview({ format, total_count: total, columns, notes, rows }: Preview): void {
  const lines = [
    `${format}, ${total} rows. Nothing was stored.`,
    ...columns.map(
      ({ name, role, type }) => `  column ${JSON.stringify(name)}: ${role === "data" ? `data, ${type}` : role}`,
    ),
    ...notes,
    ...rows.map(
      ({ record, external_id: id, raw_data: data, error }) =>
        `  ${record}  ${id ?? "-"}  ${error ?? JSON.stringify(data)}`,
    ),
  ];
  for (const line of lines) console.log(printable(line));
  if (rows.some(({ error }) => error)) process.exitCode = 1;
}

async function followImport(hub: HubClient, id: number, projectKey: string): Promise<void> {
  const bar = createProgressBar("{bar} {value}/{total} rows");
  const { total_count: total, error_count: failed } = await hub
    .awaitImport(id, (status) => {
      const done = status.total_count - status.remaining_count;
      if (bar.isActive) bar.update(done);
      else bar.start(status.total_count, done);
    })
    .finally(() => bar.stop());
  for (let offset = 0; offset < failed; offset += 100) {
    for (const error of await hub.call(routes.listImportErrors, {
      params: { id },
      query: { offset: String(offset) },
    })) {
      console.error(printable(`${error.error_cause}${error.external_id ? ` (${error.external_id})` : ""}`));
    }
  }
  console.log(`${total - failed} of ${total} rows are in ${projectKey}${failed > 0 ? `; ${failed} failed` : ""}.`);
  if (failed > 0) process.exitCode = 1;
}

export async function importFile(path: string, options: Options): Promise<void> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new HubError(`${path} cannot be read (${(error as NodeJS.ErrnoException).code ?? ""}).`);
  });
  const hub = await connectToHub(options.url);
  const projectKey = options.project ?? (await defaultProject(hub, options.dryRun));
  const form = toForm(options, projectKey);
  form.append("file", new Blob([bytes]), basename(path));
  const answer = await hub.call(routes.importFile, { body: form });
  if ("import_session_id" in answer) await followImport(hub, answer.import_session_id, projectKey);
  else showPreview(answer);
}

import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect } from "@jest/globals";
import { eventually } from "@retort/testing";
import { type Client, connect, type Json, type Query } from "./client.js";

/** A running hub. Its keys are read only once the tests run, so a `beforeAll` may fill them in. */
export interface RunningHub {
  url: string;
  adminKey: string;
}

export type User = Client & { user_id: number; username: string; displayName: string; apiKey: string };
export type Lab = Awaited<ReturnType<typeof openLab>>;

const IMPORT_MS = 90_000;

/** The hub may have other data, or have been tested before. */
export function unique(stem: string) {
  return `${stem}-${randomBytes(4).toString("hex")}`;
}

export function adminOf(hub: RunningHub) {
  return connect(hub.url, { "x-api-key": hub.adminKey });
}

export async function createUser(hub: RunningHub, stem: string, ...permissions: string[]): Promise<User> {
  const admin = adminOf(hub);
  const username = unique(stem);
  const user = await admin.post("/api/users", {
    username,
    displayName: `The ${username}`,
    permissions: ["ACCESS_REST_API", ...permissions],
  });
  const { token } = await admin.post("/api/tokens", { username });
  return { ...connect(hub.url, { "x-api-key": token }), ...user, apiKey: token };
}

export async function createProject(hub: RunningHub, members: User[], fields: object = {}): Promise<Json> {
  const admin = adminOf(hub);
  const key = unique("KEY");
  const project = await admin.post("/api/projects", { key, label: `Project ${key}`, ...fields });
  for (const { username } of members) await admin.put(`/api/projects/${project.project_id}/members/${username}`);
  return project;
}

export async function awaitImport(client: Client, { import_session_id: id }: { import_session_id: number }) {
  for (const deadline = Date.now() + IMPORT_MS; ; await sleep(20)) {
    const status = await client.get(`/api/import/rawdata/status/${id}`);
    if (status.remaining_count === 0) {
      const errors: Json[] = status.error_count > 0 ? await client.get(`/api/import/rawdata/errors/${id}`) : [];
      return { id, status, errors };
    }
    if (Date.now() > deadline) throw new Error(`Import ${id} is stuck at ${JSON.stringify(status)}`);
  }
}

export async function importRows(client: Client, rows: unknown[]) {
  return awaitImport(client, await client.post("/api/import/rawdata", rows));
}

/** A new project, and a chemist who is its member. */
export async function openLab(hub: RunningHub, member?: User) {
  const chemist = member ?? (await createUser(hub, "chemist"));
  const project = await createProject(hub, [chemist]);
  const { project_id, key: project_key } = project;

  const row = (external_id: unknown, source: unknown, fields: object = {}) => ({
    external_id,
    source,
    owner_username: chemist.username,
    project_key,
    status_label: "Draft",
    ...fields,
  });
  const compounds = async (query: Query = {}): Promise<Json[]> =>
    (await chemist.get("/api/compounds/export", { project_id, format: "smiles", ...query })).compounds;

  return {
    admin: adminOf(hub),
    chemist,
    project,
    project_id: project_id as number,
    project_key: project_key as string,
    row,
    compounds,
    create: (source: string, fields: object = {}) =>
      chemist.post("/api/compounds?format=smiles", { source, project_id, ...fields }),
    read: (id: string) => chemist.get(`/api/compounds/${id}`, { format: "smiles" }),
    /** Imports rows that must all go in. */
    async load(rows: object[], importer: Client = chemist) {
      expect((await importRows(importer, rows)).errors).toEqual([]);
    },
    async createDesignSet(hypothesisTitle = unique("Hypothesis"), title = unique("Set")) {
      const hypothesis = await chemist.post("/api/hypotheses", { project_id, title: hypothesisTitle });
      const designSet = await chemist.post("/api/designsets", { parent_content_id: hypothesis.content_id, title });
      return { hypothesis, designSet };
    },
  };
}

/** A lab that is opened before the tests of the enclosing `describe`. */
export function useLab(hub: RunningHub) {
  const lab = {} as Lab;
  beforeAll(async () => {
    Object.assign(lab, await openLab(hub));
  });
  return lab;
}

/** Writes in every service until none answers `pending`, as it does while listeners are still joining their groups. */
export async function untilWritesShow(hub: RunningHub) {
  const admin = adminOf(hub);
  const { project_id } = await createProject(hub, []);
  await eventually(async () => {
    const created = await admin.try.post("/api/compounds", { source: "C", project_id, private: true });
    const replies = [
      created,
      await admin.try.post(`/api/tags/${created.body.id}`, { command: "Add", tags: ["probe"] }),
      await admin.try.post(`/api/compounds/${created.body.id}/attach`, { comment: "probe" }),
      await admin.try.patch(`/api/projects/${project_id}`, { label: unique("Probe") }),
      await admin.try.post("/api/tokens", {}),
    ];
    for (const { status, headers } of replies)
      expect([status < 300, headers.get("retort-visibility")]).toEqual([true, null]);
  });
}

import { setTimeout as sleep } from "node:timers/promises";
import { type Client, type Json, pluck, type Reply } from "../support/client.js";
import { adminOf, type RunningHub } from "../support/lab.js";
import { seeded } from "../support/random.js";
import type { Findings, Operation } from "./checker.js";

const CLIENTS = 4;
const RETRIES = 8;
const THINK_MS = 300;

/** A structure that no other serial number gives, spelled as export spells it. */
const structureOf = (serial: number) => `[${20 + (serial % 200)}CH3][${20 + Math.floor(serial / 200)}NH2]`;

/** Clients that write and read until stopped, each through either gateway, and note all that they are told. */
export async function startWorkload(gateways: RunningHub[], seed: number) {
  const doors = gateways.map(adminOf);
  const { project_id } = await doors[0].post("/api/projects", { key: "FAULTS" });
  const history: Operation[] = [];
  let [serial, stopped] = [0, false];

  async function runClient(client: number) {
    const { pick, below } = seeded(seed * 100 + client);
    const own: string[] = [];

    /** Half of the writes are sent once. The others have an Idempotency-Key, and are sent until there is an answer. */
    async function write(start: Partial<Operation>, path: string, body: unknown, shows?: Probe): Promise<Json> {
      const operation = { ...start, outcome: "unknown", statuses: [] } as Operation;
      const headers = below(2) ? { "idempotency-key": operation.token } : undefined;
      const first = below(2);
      history.push(operation);
      for (let attempt = 0; attempt < (headers ? RETRIES : 1); attempt++) {
        const door = (first + attempt) % 2;
        const reply: Reply | undefined = await doors[door].try.post(path, body, headers).catch(() => undefined);
        if (reply) operation.statuses.push(reply.status);
        if (reply?.status >= 400 && reply.status < 500 && attempt === 0) return void (operation.outcome = "refused");
        if (!(reply?.status < 300)) {
          await sleep(THINK_MS);
          continue;
        }
        const { id, import_session_id: session } = reply.body;
        Object.assign(operation, {
          outcome: "acknowledged",
          pending: reply.headers.has("retort-visibility"),
          id,
          session,
        });
        const read = await shows?.(doors[1 - door], reply.body).catch(() => undefined);
        if (read) operation.statuses.push(read.status);
        if (read && read.status < 500) operation.seen = read.status === 200 && read.shown;
        return reply.body;
      }
    }

    async function create() {
      const token = structureOf(++serial);
      const query = pick([{}, { structure: token }, { structure: token, searchType: "dup" }]);
      const created = await write(
        { kind: "create", token },
        "/api/compounds",
        { source: token, project_id },
        (door, { id }) =>
          look(
            door,
            "/api/compounds/export",
            { ...query, ...(!query.structure && { registration_ids: id }), format: "smiles" },
            token,
          ),
      );
      if (created) own.push(created.id);
    }

    function annotate(
      kind: Operation["kind"],
      path: (id: string) => string,
      body: (token: string) => object,
      list = "",
    ) {
      const [id, token] = [pick(own.slice(-10)), `token-${++serial}.`];
      return write({ kind, token }, path(id), body(token), (door) =>
        look(door, `/api/compounds/${id}${list}`, {}, token),
      );
    }

    function importRows() {
      const token = `import-${++serial}`;
      const names = Array.from({ length: pick([3, 3, 3, 20, 20, 280]) }, (_, row) => `${token}/${row}`);
      const isBad = (name: string) => name.endsWith("2");
      const rows = names.map((external_id) => ({
        ...{ external_id, source: isBad(external_id) ? "C1" : pick(["CCO", "c1ccncc1"]), project_id, status_id: 1 },
        ...{ owner_username: "admin", designset_title: `Set ${serial % 20}`, add_tags: ["imported"] },
      }));
      const expected = { good: names.filter((name) => !isBad(name)), bad: names.filter(isBad) };
      return write({ kind: "import", token, rows: expected }, "/api/import/rawdata", rows, (door, started) =>
        look(door, `/api/import/rawdata/status/${started.import_session_id}`, {}, "total_count"),
      );
    }

    /** These are not counted one by one. They give the public topic removals and renamings to get right. */
    async function rearrange(door = pick(doors), choice = below(1000)) {
      await door.try.patch(`/api/compounds/${pick(own)}`, { private: choice % 2 === 0 });
      const sets = (await door.try.get("/api/designsets", { project_id })).body;
      if (choice % 4 === 0 && sets?.length > 0)
        await door.try.patch(`/api/designsets/${sets[choice % sets.length].content_id}`, {
          title: `Named ${++serial}`,
        });
    }

    const tag = () =>
      annotate(
        "tag",
        (id) => `/api/tags/${id}`,
        (token) => ({ command: "Add", tags: [token] }),
      );
    const data = () =>
      annotate(
        "data",
        (id) => `/api/compounds/${id}/data`,
        (column) => ({ column, value: 1 }),
      );
    const attach = () =>
      annotate(
        "attach",
        (id) => `/api/compounds/${id}/attach`,
        (token) => ({ comment: token, files: [{ fileName: "a.txt", content: token }] }),
        "/attachments",
      );
    const mix = [create, tag, data, attach].flatMap((action) => [action, action, action, action]);
    mix.push(importRows, () => rearrange().catch(() => undefined));
    while (!stopped) {
      await (own.length === 0 ? create : pick(mix))();
      await sleep(below(THINK_MS));
    }
  }

  const running = Promise.all(Array.from({ length: CLIENTS }, (_, client) => runClient(client)));
  return { history, project_id, stop: () => ((stopped = true), running) };
}

type Probe = (door: Client, answer: Json) => ReturnType<typeof look>;

async function look(door: Client, path: string, query: Json, token: string) {
  const { status, text } = await door.try.get(path, query);
  return { status, shown: text.includes(token) };
}

/** What the hub holds. A write counts once for each event in the history, provided that the present state shows it too. */
export async function gatherFindings(admin: Client, project_id: number, lastSession: number): Promise<Findings> {
  const { compounds } = await admin.get("/api/compounds/export", { project_id, format: "smiles", limit: 100_000 });
  const findings: Findings = { tokens: [], ids: [], imports: {} };
  for (const compound of compounds) {
    const token = compound.external_id ?? compound.source;
    findings.ids.push([compound.virtual_id, token]);
    if (!compound.external_id || String(compound.tags) === "imported") findings.tokens.push(token);
    if (compound.external_id) continue;
    const path = `/api/compounds/${compound.id}`;
    const shown = [...compound.tags, ...Object.keys(compound)];
    for (const { files } of await admin.get(`${path}/attachments`))
      shown.push((await admin.try.get(files[0].url)).text);
    const events = JSON.stringify(await admin.get(`${path}/history`)).match(/token-\d+\./g) ?? [];
    findings.tokens.push(...events.filter((written) => shown.includes(written)));
  }
  for (let session = 1; session <= lastSession; session++) {
    const { status, body } = await admin.try.get(`/api/import/rawdata/status/${session}`);
    if (status === 404) continue;
    const errors = await admin.get(`/api/import/rawdata/errors/${session}`);
    findings.imports[session] = { ...body, failed: pluck(errors, "external_id") };
  }
  return findings;
}

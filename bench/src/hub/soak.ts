import { setTimeout as sleep } from "node:timers/promises";
import { figure, table } from "../report.js";
import { parse, type RunningHub } from "./running-hub.js";
import { megabytes } from "./usage.js";

const CLIENTS = 4;
const THINK_MS = 100;
const PERIODS = 5;
/** The last period may hold this much more memory than the second. In the first, caches fill and workers start. */
const STEADY = 1.1;

function requestsOf(hub: RunningHub, molecules: string[]): ((turn: number) => Promise<unknown>)[] {
  const molecule = (turn: number): string => molecules[(turn * 7919) % molecules.length] ?? "";
  const id = (turn: number): string => `VXN-${String(((turn * 104_729) % molecules.length) + 1).padStart(7, "0")}`;
  const exported = (query: Record<string, string>, ending = ""): Promise<Buffer> =>
    hub.send("GET", `/api/compounds/export${ending}?${new URLSearchParams(query).toString()}`);
  const page = { limit: "20", format: "smiles" };
  let cursor = "";
  return [
    (turn) => hub.send("GET", `/api/compounds/${id(turn)}?format=smiles`),
    (turn) => hub.send("GET", `/api/compounds/${id(turn)}/image.svg`),
    (turn) => hub.send("GET", `/api/compounds/${id(turn)}/history`),
    (turn) => exported({ ...page, structure: molecule(turn), queryFormat: "smiles" }),
    (turn) => exported({ ...page, structure: molecule(turn), searchType: "sim" }),
    (turn) => exported({ format: "smiles", limit: "100", offset: String(turn % molecules.length) }),
    (turn) => exported({ registration_ids: id(turn) }, ".sdf"),
    () => exported({ ...page, as_of: new Date(Date.now() - 2000).toISOString() }),
    (turn) => hub.send("POST", `/api/tags/${id(turn)}`, { command: "ReplaceAll", tags: [`tag ${turn % 50}`] }),
    (turn) => hub.send("POST", `/api/compounds/${id(turn)}/data`, { column: "Ki", value: turn }),
    (turn) => hub.send("POST", `/api/compounds/${id(turn)}/attach`, { comment: `Note ${turn}` }),
    (turn) => hub.send("PATCH", `/api/compounds/${id(turn)}?format=smiles`, { source: molecule(turn) }),
    (turn) =>
      hub.send("POST", "/api/import/rawdata", [
        { external_id: turn % 500, source: molecule(turn), owner_username: "admin", project_key: "SOAK", status_id: 1 },
      ]),
    async () => {
      const answer = await hub.send("GET", `/api/compounds/changes?limit=200&cursor=${cursor}`);
      cursor = (parse(answer) as { nextCursor: string }).nextCursor;
    },
  ];
}

/** Reads, searches and writes without a break. Gives whether no request failed and the memory stayed level. */
export async function soak(hub: RunningHub, molecules: string[], minutes: number): Promise<boolean> {
  await hub.load("SOAK", molecules);
  const requests = requestsOf(hub, molecules);
  const periods: { sent: number; failed: number; pending: number; memory: number }[] = [];
  let turn = 0;
  while (periods.length < PERIODS) {
    const [end, first, samples] = [Date.now() + (minutes * 60_000) / PERIODS, turn, [] as number[]];
    let [failed, pending] = [0, 0];
    function note(error: unknown): void {
      // A success that did not show within two seconds.
      if (Number((error as Error).cause) < 300) pending++;
      else console.error(++failed, error);
    }
    async function runClient(): Promise<void> {
      while (Date.now() < end) {
        await requests[++turn % requests.length]?.(turn).catch(note);
        await sleep(THINK_MS);
        if (turn % 50 === 0) samples.push(megabytes(hub.pids().slice(0, 1)));
      }
    }
    await Promise.all(Array.from({ length: CLIENTS }, runClient));
    periods.push({ sent: turn - first, failed, pending, memory: samples.reduce((a, b) => a + b, 0) / samples.length });
  }
  const rows = periods.map(({ sent, failed, pending, memory }, index) =>
    [index + 1, sent, failed, pending, memory].map(figure),
  );
  console.log(table(["period", "requests", "failed", "pending", "mean MB of the hub, without its servers"], rows));
  const level = (periods.at(-1)?.memory ?? NaN) <= STEADY * (periods[1]?.memory ?? NaN);
  return level && periods.every(({ failed }) => failed === 0);
}

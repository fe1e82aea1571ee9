// Imports two compounds into the demo project, waits for them, searches, and follows the changes.
import { setTimeout as sleep } from "node:timers/promises";

const { RETORT_URL = "http://127.0.0.1:8888", RETORT_API_KEY } = process.env;

async function api(path, body) {
  const response = await fetch(`${RETORT_URL}/api/${path}`, {
    headers: { "x-api-key": RETORT_API_KEY, "content-type": "application/json" },
    ...(body && { method: "POST", body: JSON.stringify(body) }),
  });
  if (!response.ok) throw new Error((await response.json()).message);
  return response.json();
}

/** Gives each change after a cursor to `handle`, and returns the cursor to keep for next time. */
async function follow(cursor, handle) {
  for (;;) {
    const { changes, nextCursor, hasMore } = await api(`compounds/changes?cursor=${cursor}`);
    changes.forEach(handle);
    if (!hasMore) return nextCursor;
    cursor = nextCursor;
  }
}

const cursor = await follow("", () => undefined);

const common = { project_key: "DEMO", owner_username: "admin", status_label: "Draft" };
const { import_session_id: session } = await api("import/rawdata", [
  { ...common, external_id: "EX-1", source: "OB(O)c1ccccc1", raw_data: { IC50: 12.5 } },
  { ...common, external_id: "EX-2", source: "OB(O)c1cccnc1", raw_data: { IC50: "<10" } },
]);
while ((await api(`import/rawdata/status/${session}`)).remaining_count > 0) await sleep(200);
for (const error of await api(`import/rawdata/errors/${session}`)) console.error(error.external_id, error.error_cause);

const { compounds } = await api(`compounds/export?${new URLSearchParams({ structure: "cB(O)O", format: "smiles" })}`);
for (const { external_id, source } of compounds) console.log("found", external_id, source);

await follow(cursor, (change) => console.log(change.event_type, change.external_id, change.data.IC50));

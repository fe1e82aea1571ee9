import { setTimeout as sleep } from "node:timers/promises";
import { DEFAULT_STATUSES, routes } from "@retort/contracts";
import { DEMO_SERIES } from "./demo-drugs.js";
import { type HubClient, HubError } from "./hub-client.js";

const READY_TRIES = 120;

async function load(hub: HubClient): Promise<void> {
  // A gateway that runs alone may be ready before the services behind it.
  for (let tries = 1; !(await hub.send(routes.ready).catch(() => tries >= READY_TRIES)); tries++) await sleep(500);
  if ((await hub.call(routes.listProjects)).length > 0) return;
  const project = await hub.call(routes.createProject, {
    body: { key: "DEMO", label: "Demo: well-known drugs", open: true },
  });
  await hub.call(routes.addMember, { params: { project_id: project.project_id, username: "admin" } });
  const rows = DEMO_SERIES.flatMap(({ hypothesis, designSet, tags, drugs }) =>
    drugs.map(([name, source, year]) => ({
      external_id: name,
      source,
      owner_username: "admin",
      project_id: project.project_id,
      hypothesis_title: hypothesis,
      designset_title: designSet,
      add_tags: tags,
      raw_data: { Name: name, "US approval": year },
    })),
  );
  const body = rows.map((row, index) => ({ ...row, status_id: DEFAULT_STATUSES[index % 6]?.statusId }));
  await hub.awaitImport((await hub.call(routes.importRawData, { body })).import_session_id);
}

/** Loads a small project into a hub that has none, through the API as any client would. The hub runs without it too. */
export async function loadDemo(hub: HubClient): Promise<void> {
  await load(hub).catch((error: unknown) => {
    if (!(error instanceof HubError)) throw error;
    if (error.status !== 401) console.error(`The demo project was not loaded: ${error.message}`);
  });
}

import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Route, routes } from "@retort/contracts";
import { connectToHub, HubError, splitPair } from "./hub-client.js";
import { createProgressBar } from "./progress-bar.js";

const ROUTES: Record<string, Route> = { sdf: routes.exportSdf, csv: routes.exportCsv, xlsx: routes.exportXlsx };

export async function exportFile(
  path: string | undefined,
  { url, project, filter = [], format }: { url?: string; project?: string; filter?: string[]; format?: string },
): Promise<void> {
  const route = ROUTES[format ?? (path ? extname(path).slice(1).toLowerCase() : "sdf")];
  if (!route) throw new HubError(`${path ?? ""} must end in .sdf, .csv or .xlsx; or give --format.`);
  const hub = await connectToHub(url);
  const query = [
    ...filter.map((pair) => splitPair("--filter", pair)),
    ...(project ? [["project_key", project] as [string, string]] : []),
  ];
  const { total } = await hub.call(routes.exportCompounds, { query: [...query, ["limit", "0"]] });
  const { body } = await hub.send(route, { query });

  const bar = createProgressBar(
    route === routes.exportXlsx ? "{megabytes} MB of {total} compounds" : "{bar} {value}/{total} compounds",
  );
  // Each record of an SD file, and each row of a CSV file, ends this way. The count only moves the bar.
  const ending = route === routes.exportSdf ? "$$$$" : "\n";
  async function* counted(): AsyncGenerator<Uint8Array> {
    let [records, bytes] = [0, 0];
    for await (const piece of body as AsyncIterable<Uint8Array>) {
      records += Buffer.from(piece).toString("latin1").split(ending).length - 1;
      bar.update(Math.min(records, total), { megabytes: ((bytes += piece.length) / 1e6).toFixed(1) });
      yield piece;
    }
    bar.update(total);
  }

  // Under another name until it is whole, so that a broken download is not taken for a shorter export.
  const draft = path && `${path}.part`;
  bar.start(total, 0, { megabytes: 0 });
  try {
    await pipeline(counted, draft ? createWriteStream(draft) : process.stdout);
    if (draft) await rename(draft, path);
  } catch (error) {
    if (draft) await rm(draft, { force: true });
    throw new HubError(`The export broke off: ${(error as Error).message}.`);
  } finally {
    bar.stop();
  }
  console.error(`${total} compounds${path ? ` are in ${path}` : ""}.`);
}

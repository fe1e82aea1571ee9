import type { Format } from "@retort/chem";
import { routes } from "@retort/contracts";
import { Answer, JSON_TYPE, type ServiceContext } from "@retort/service";
import { rowWriter } from "../export/rows.js";
import { momentOf } from "../past/selection.js";
import type { Stores } from "../stores.js";
import { formattedSource, readFormat } from "../structures/structures.js";
import { type Duplicate, findCompounds, findDuplicates } from "./finder.js";
import type { CompoundDocument } from "./view.js";

/** The version of the compound's own stream. Tags and attachments are not edits that one person could overwrite. */
export function etag(version: number): { etag: string } {
  return { etag: `"${version}"` };
}

export async function answerWithRow(
  stores: Stores,
  view: CompoundDocument,
  format: Format,
  { duplicates, moment }: { duplicates?: Duplicate[]; moment?: Date } = {},
): Promise<Answer> {
  const [today, [source = ""]] = await Promise.all([stores.names(), stores.render([view], format)]);
  const names = moment ? await stores.past.namesAt(today, moment) : today;
  const row = rowWriter(names)(view, source, duplicates && { duplicates });
  return new Answer(row, { ...JSON_TYPE, ...etag(view.version) });
}

export function serveCompoundReads({ serve }: ServiceContext<"compound">, stores: Stores): void {
  const { views, structures, past } = stores;

  serve(routes.getCompound, async ({ caller, params, query }) => {
    const format = readFormat(query.format);
    const moment = query.as_of ? momentOf(query.as_of) : undefined;
    const [view] = await findCompounds(views, caller, params.id, moment && ((found) => past.statesAt(found, moment)));
    return answerWithRow(stores, view, format, { moment });
  });

  serve(routes.getImage, async ({ caller, params, query, incoming }) => {
    const [view] = await findCompounds(views, caller, params.id);
    // A browser may keep the picture, but asks each time whether it still may be seen and is still the same.
    const headers = { ...etag(view.structureAt), "cache-control": "private, no-cache" };
    if (incoming.headers["if-none-match"] === headers.etag) return new Answer(undefined, headers, 304);
    return new Answer(await structures.depict(view.source, query), { ...headers, "content-type": "image/svg+xml" });
  });

  serve(routes.analyseStructure, async ({ caller, query, body }) => {
    const format = readFormat(query.format);
    const { properties, duplicateKey } = await structures.require(body.source);
    const [[converted], names] = await Promise.all([structures.convert([body.source], format), stores.names()]);
    return {
      ...formattedSource(converted),
      properties,
      duplicates: await findDuplicates(views, { caller, names }, duplicateKey),
    };
  });
}

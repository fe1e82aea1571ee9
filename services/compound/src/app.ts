import { openCatalogCopy, openUserCopy } from "@retort/copies";
import { createStructureIndex } from "@retort/search";
import { startService, type StartService, type Wire } from "@retort/service";
import { openNames } from "./compounds/names.js";
import { compoundProjections, openCompoundViews } from "./compounds/projection.js";
import { serveCompoundReads } from "./compounds/read-routes.js";
import { openVirtualIds } from "./compounds/virtual-ids.js";
import { serveCompoundWrites } from "./compounds/write-routes.js";
import { serveFiles } from "./export/file-routes.js";
import { servePages } from "./export/page-routes.js";
import { openRoster } from "./export/roster.js";
import { createSelector, type Select } from "./export/selection.js";
import { createStructureSearch } from "./export/structure-search.js";
import { openNamings } from "./history/namings.js";
import { openAnnotations } from "./history/projection.js";
import { serveHistory } from "./history/routes.js";
import { importRows } from "./imported-rows/reaction.js";
import { createPastSelector } from "./past/selection.js";
import { openPast } from "./past/states.js";
import { openPublicLog } from "./public/log.js";
import { openPublisher } from "./public/publisher.js";
import { serveChanges } from "./public/routes.js";
import type { Stores } from "./stores.js";
import { createRenderer } from "./structures/rendering.js";
import { openStructures } from "./structures/structures.js";
import { serveUploads } from "./uploads/routes.js";

/** A search catches the index up by itself. This only keeps that step short. */
const WARMING_MS = 200;

const wire: Wire<"compound"> = async (context) => {
  const { db, log, board, settings } = context;
  const [views, annotations, namings, publicLog, catalog, users] = await Promise.all([
    openCompoundViews(db),
    openAnnotations(db),
    openNamings(db),
    openPublicLog(db),
    openCatalogCopy(db),
    openUserCopy(db),
  ]);
  const structures = openStructures(settings);
  const index = createStructureIndex({ threads: settings.threads });
  const roster = openRoster(views, index);
  const names = openNames(context.checkpoints, catalog, users);
  const stores: Stores = {
    views,
    names,
    structures,
    past: openPast({ log, annotations: annotations.collection, namings: namings.collection, structures }),
    render: createRenderer(structures),
    virtualIds: openVirtualIds(db, log),
  };
  const sources = { views, roster, names, search: createStructureSearch(structures, index, context) };
  const [selectNow, selectThen] = [createSelector(sources), createPastSelector(sources, stores.past)];
  const select: Select = (caller, request) => (request.as_of ? selectThen : selectNow)(caller, request);
  const publisher = await openPublisher(context, stores, { log: publicLog, namings: namings.collection });

  serveCompoundReads(context, stores);
  serveCompoundWrites(context, stores);
  serveHistory(context, stores, annotations.collection);
  servePages(context, stores, select);
  serveFiles(context, stores, select);
  serveChanges(context, stores, { log: publicLog, publisher });
  await serveUploads(context, structures);

  let warming: NodeJS.Timeout | undefined;
  const unwatch = board.watch(() => {
    warming ??= setTimeout(() => {
      warming = undefined;
      roster.catchUp(board.position("compound", "compound")).catch(() => undefined);
    }, WARMING_MS);
  });
  return {
    projections: [
      ...compoundProjections(views, structures),
      ...annotations.projections,
      ...namings.projections,
      catalog.projection,
      users.projection,
    ],
    reactions: [importRows(context, stores)],
    async prepare() {
      await roster.catchUp((await context.checkpoints()).compound);
      publisher.start();
    },
    async stop() {
      unwatch();
      clearTimeout(warming);
      await publisher.stop();
      return Promise.all([structures.close(), index.close()]);
    },
  };
};

export const start: StartService = (environment) => startService("compound", environment, wire);

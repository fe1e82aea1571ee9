import { openCatalogCopy, openLocatorCopy } from "@retort/copies";
import { startService, type StartService, type Wire } from "@retort/service";
import { tagImportedRows } from "./tags/import-reaction.js";
import { serveTags } from "./tags/routes.js";

const wire: Wire<"tagging"> = async (context) => {
  const { db } = context;
  const [catalog, locators] = await Promise.all([openCatalogCopy(db), openLocatorCopy(db, { key: { idKeys: 1 } })]);
  serveTags(context, catalog, locators);
  return { projections: [catalog.projection, locators.projection], reactions: [tagImportedRows(context)] };
};

export const start: StartService = (environment) => startService("tagging", environment, wire);

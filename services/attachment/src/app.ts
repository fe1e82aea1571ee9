import { openLocatorCopy } from "@retort/copies";
import { startService, type StartService, type Wire } from "@retort/service";
import { openAttachmentViews } from "./attachments/projection.js";
import { serveAttachments } from "./attachments/routes.js";
import { openFileStore } from "./files/file-store.js";
import { createThumbnails } from "./files/thumbnails.js";

const wire: Wire<"attachment"> = async (context) => {
  const { db, settings } = context;
  const [views, locators] = await Promise.all([openAttachmentViews(db), openLocatorCopy(db, { key: { idKeys: 1 } })]);
  const thumbnails = createThumbnails(settings.limits);
  serveAttachments(context, { views: views.collection, locators, files: openFileStore(db, thumbnails) });
  return { projections: [views.projection, locators.projection], stop: thumbnails.close };
};

export const start: StartService = (environment) => startService("attachment", environment, wire);

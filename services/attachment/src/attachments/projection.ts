import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Collection, Db } from "mongodb";
import type { Attachment } from "./decider.js";

export type AttachmentView = Attachment & { position: number; createdAt: Date };
export type AttachmentViews = Collection<Stored<AttachmentView>>;

export async function openAttachmentViews(db: Db): Promise<{ collection: AttachmentViews; projection: Projection }> {
  const collection = await openReadModel<Stored<AttachmentView>>(db, "attachments", [
    { key: { contentId: 1, position: 1 } },
  ]);
  const projection = foldProjection<"attachment", AttachmentView>({
    source: "attachment",
    collection,
    keyOf: (event) => event.attachmentId,
    evolve: (_before, { type, ...attachment }, { position, time }) => ({ ...attachment, position, createdAt: time }),
  });
  return { collection, projection };
}

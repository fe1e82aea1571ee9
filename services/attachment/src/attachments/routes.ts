import { canReadAttachment, canReadCompound } from "@retort/access";
import { type Caller, newContentId, type PartOf, quote, Refusal, routes, type Routes } from "@retort/contracts";
import { idFilter, type LocatorCopy, meantBy, theOnly, writableAmong } from "@retort/copies";
import { openAggregate } from "@retort/event-store";
import { Answer, type Request, type ServiceContext } from "@retort/service";
import contentDisposition from "content-disposition";
import type { FileStore } from "../files/file-store.js";
import { readGivenFiles } from "../files/given-files.js";
import { type Attachment, decide } from "./decider.js";
import type { AttachmentView, AttachmentViews } from "./projection.js";

interface Stores {
  views: AttachmentViews;
  locators: LocatorCopy;
  files: FileStore;
}

function toRecord(view: AttachmentView): PartOf<Routes["listAttachments"], "response">[number] {
  const { attachmentId, comment, link, visibility, authorName, createdAt } = view;
  const files = view.files.map(({ fileName, mimeType, size, thumbnailId }, index) => {
    const url = `/api/attachments/${attachmentId}/files/${index}`;
    return { fileName, mimeType, size, url, thumbnailUrl: thumbnailId && `${url}/thumbnail` };
  });
  return {
    attachment_id: attachmentId,
    comment,
    link,
    visibility,
    author: authorName,
    create_date: createdAt.toISOString(),
    files,
  };
}

export function serveAttachments(
  { serve, log, settings }: ServiceContext<"attachment">,
  { views, locators, files }: Stores,
): void {
  const attachments = openAggregate(log, { initial: null, evolve: () => null });

  const findCompounds = async (caller: Caller, id: string): Promise<ReturnType<typeof meantBy>> =>
    meantBy(
      id,
      caller,
      (await locators.collection.find(idFilter(id)).toArray()).sort((a, b) => a.ordinal - b.ordinal),
    );

  async function attach(
    { caller, origin, params, body: { comment, link, files: given } }: Request<Routes["attachInternal"]>,
    visibility: Attachment["visibility"],
  ): Promise<{ contentUrl: string }> {
    const { _id: contentId, projectId } = theOnly(
      params.id,
      writableAmong(caller, await findCompounds(caller, params.id)),
    );
    const attachmentId = newContentId();
    const { events } = await attachments.execute(`attachment-${attachmentId}`, origin, async () => {
      const prepared = await files.prepare(readGivenFiles(given ?? [], settings.limits));
      const about = { attachmentId, contentId, projectId, authorName: caller.displayName, visibility };
      const decided = decide({ ...about, comment, link, files: prepared.files });
      // Only now, so that a refusal leaves no file behind; and before the event, which must never name a missing one.
      await prepared.store();
      return decided;
    });
    return { contentUrl: `/compounds/find/${contentId}#attachment-${events[0]?.attachmentId ?? attachmentId}` };
  }

  async function findFile({ caller, params }: Request<Routes["downloadFile"]>): Promise<Attachment["files"][number]> {
    const attachment = await views.findOne({ _id: params.attachment_id });
    const compound =
      attachment &&
      canReadAttachment(caller, attachment) &&
      (await locators.collection.findOne({ _id: attachment.contentId }));
    const file = compound && !compound.deleted && canReadCompound(caller, compound) && attachment.files[params.index];
    if (file) return file;
    throw new Refusal("NOT_FOUND", `There is no file ${params.index} in an attachment ${quote(params.attachment_id)}.`);
  }

  serve(routes.attach, (request) => attach(request, request.body.visibility ?? "public"));
  serve(routes.attachInternal, (request) => attach(request, "internal"));

  serve(routes.listAttachments, async ({ caller, params }) => {
    const [compound] = await findCompounds(caller, params.id);
    const all = await views.find({ contentId: compound._id }).sort({ position: 1 }).toArray();
    return all.filter((attachment) => canReadAttachment(caller, attachment)).map(toRecord);
  });

  serve(routes.downloadFile, async (request) => {
    const { fileId, fileName, mimeType, size } = await findFile(request);
    const name = fileName.replace(/[\p{Cc}/\\]/gu, "_");
    return new Answer(files.read(fileId), {
      "content-type": mimeType,
      "content-length": size,
      // Always a download: an HTML or SVG file that was shown would be a page of the hub.
      "content-disposition": contentDisposition(name, { fallback: name.replace(/[^ -~]/gu, "_") }),
    });
  });

  serve(routes.downloadThumbnail, async (request) => {
    const { fileName, thumbnailId } = await findFile(request);
    if (!thumbnailId)
      throw new Refusal("NOT_FOUND", `${quote(fileName)} has no thumbnail; images and structure files get one.`);
    return new Answer(files.read(thumbnailId), { "content-type": "image/png" });
  });
}

import Type from "typebox";
import { type EventsOf, Id, Nullable, Text } from "./shapes.js";

/** `fileId` and `thumbnailId` point into the attachment service's GridFS. No file content is part of an event. */
const File = Type.Object(
  { fileId: Text, fileName: Text, mimeType: Text, size: Id, thumbnailId: Nullable(Text) },
  { title: "AttachedFile" },
);

export const attachmentEvents = {
  AttachmentAdded: Type.Object({
    attachmentId: Text,
    contentId: Text,
    projectId: Id,
    authorName: Text,
    visibility: Type.Enum(["public", "internal"]),
    comment: Nullable(Text),
    link: Nullable(Text),
    files: Type.Array(File),
  }),
};

export type AttachmentEvent = EventsOf<typeof attachmentEvents>;

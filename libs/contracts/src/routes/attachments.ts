import Type from "typebox";
import { ENVELOPE_BYTES, type Route } from "./route.js";
import { compoundParams, Count, NOT_BLANK, Nullable, Text, Timestamp } from "./shapes.js";

const { Optional } = Type;

const Visibility = Type.Enum(["public", "internal"], { description: "Only project members see what is `internal`" });

const NewFile = Type.Object({
  fileName: Type.String({ maxLength: 255, pattern: NOT_BLANK }),
  content: Optional(Nullable(Type.String({ description: "For a text file" }))),
  contentBase64: Optional(Nullable(Type.String({ description: "For any file" }))),
  mimeType: Optional(Nullable(Type.String({ maxLength: 255, description: "Taken from the name unless given" }))),
});

const content = {
  link: Optional(Nullable(Type.String({ maxLength: 8000, description: "An https address" }))),
  comment: Optional(Nullable(Type.String({ maxLength: 100_000 }))),
  files: Optional(Nullable(Type.Array(NewFile, { maxItems: 200 }))),
};

const Attachment = Type.Object(
  {
    attachment_id: Text,
    comment: Nullable(Text),
    link: Nullable(Text),
    visibility: Visibility,
    author: Text,
    create_date: Timestamp,
    files: Type.Array(
      Type.Object({ fileName: Text, mimeType: Text, size: Count, url: Text, thumbnailUrl: Nullable(Text) }),
    ),
  },
  { title: "Attachment" },
);

const common = { service: "attachment", group: "Attachments" } as const;

const attach = {
  ...common,
  method: "POST",
  params: compoundParams,
  flatBody: "form",
  maxBodyBytes: (limits) => ({ bytes: limits.fileBytes * 1.4 + ENVELOPE_BYTES, limit: "fileBytes" }),
  response: Type.Object({ contentUrl: Type.String({ description: "The attachment on its compound's page" }) }),
} as const satisfies Partial<Route>;

const download = { ...common, method: "GET", params: Type.Object({ attachment_id: Text, index: Count }) } as const;

export const attachmentRoutes = {
  attach: {
    ...attach,
    path: "/api/compounds/:id/attach",
    summary: "Attach a comment, a link or files to a compound",
    body: Type.Object({ ...content, visibility: Optional(Nullable(Visibility)) }),
  },
  attachInternal: {
    ...attach,
    path: "/api/compounds/internal/:id/attach",
    summary: "Attach with the visibility `internal`",
    deprecated: true,
    body: Type.Object(content),
  },
  listAttachments: {
    ...common,
    method: "GET",
    path: "/api/compounds/:id/attachments",
    summary: "List a compound's attachments, oldest first",
    params: compoundParams,
    response: Type.Array(Attachment),
  },
  downloadFile: {
    ...download,
    path: "/api/attachments/:attachment_id/files/:index",
    summary: "Download an attached file",
    produces: "*/*",
  },
  downloadThumbnail: {
    ...download,
    path: "/api/attachments/:attachment_id/files/:index/thumbnail",
    summary: "Get the thumbnail of an attached image or structure file",
    produces: "image/png",
  },
} satisfies Record<string, Route>;

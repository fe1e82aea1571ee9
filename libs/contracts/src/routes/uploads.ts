import Type from "typebox";
import { formattedSource } from "./compound-row.js";
import { ENVELOPE_BYTES, type Route } from "./route.js";
import { Count, FilePart, Format, Nullable, Text } from "./shapes.js";

const common = { service: "compound", group: "Uploads" } as const;

export const uploadRoutes = {
  upload: {
    ...common,
    method: "POST",
    path: "/upload/api",
    summary: "Hand structures over for a chemist to review and save",
    description: "JSON is answered with the address of the review page, and a form is redirected to it.",
    anonymous: true,
    body: Type.Object({ structures: Type.String({ description: "The text of a structure file" }) }),
    multipart: Type.Object({ structures: FilePart }),
    maxBodyBytes: (limits) => ({ bytes: limits.uploadBytes * 1.125 + ENVELOPE_BYTES, limit: "uploadBytes" }),
    redirect: "For a form: the review page, which lasts five minutes",
    response: Type.Object({ url: Text }),
  },
  getUpload: {
    ...common,
    method: "GET",
    path: "/api/uploads/:cache",
    summary: "Get the structures of an upload, for five minutes",
    params: Type.Object({ cache: Text }),
    query: Type.Object({ format: Format }),
    response: Type.Object({
      structures: Type.Array(
        Type.Object({ ...formattedSource, name: Nullable(Text), properties: Type.Record(Text, Text) }),
      ),
      errors: Type.Array(Type.Object({ record: Count, message: Text })),
    }),
  },
} satisfies Record<string, Route>;

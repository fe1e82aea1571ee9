import Type from "typebox";
import type { Route } from "./route.js";
import { Done, Text } from "./shapes.js";

const common = {
  path: "/api/tags/:id",
  service: "tagging",
  group: "Tags",
  params: Type.Object({
    id: Type.String({ description: "Any ID of a compound, or the content ID of a design set or hypothesis" }),
  }),
} as const;

export const tagRoutes = {
  setTags: {
    ...common,
    method: "POST",
    summary: "Add tags, or replace them all",
    body: Type.Object({ command: Type.Enum(["Add", "ReplaceAll"]), tags: Type.Array(Text) }),
    response: Done,
  },
  removeTags: {
    ...common,
    method: "DELETE",
    summary: "Remove some tags and leave the others",
    query: Type.Object({ tag: Type.Array(Text, { description: "A tag to remove; repeat it for more" }) }),
    status: 204,
  },
} satisfies Record<string, Route>;

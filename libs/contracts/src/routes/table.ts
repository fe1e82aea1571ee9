import Type from "typebox";
import { accountRoutes } from "./accounts.js";
import { attachmentRoutes } from "./attachments.js";
import { catalogRoutes } from "./catalog.js";
import { compoundRoutes } from "./compounds.js";
import { exportRoutes } from "./export.js";
import { importRoutes } from "./imports.js";
import type { Route } from "./route.js";
import { sessionRoutes } from "./sessions.js";
import { tagRoutes } from "./tags.js";
import { uploadRoutes } from "./uploads.js";

const health = {
  method: "GET",
  service: "gateway",
  group: "Health",
  anonymous: true,
  response: Type.Object({ status: Type.Literal("ok") }),
} as const;

const healthRoutes = {
  live: { ...health, path: "/health/live", summary: "Say that the process runs" },
  ready: {
    ...health,
    path: "/health/ready",
    summary: "Say that requests will be served correctly, or answer 503",
    query: Type.Object({
      alone: Type.Optional(Type.Boolean({ description: "Ask of the gateway alone, not of the services behind it" })),
    }),
  },
} satisfies Record<string, Route>;

export const routes = {
  ...exportRoutes,
  ...importRoutes,
  ...compoundRoutes,
  ...tagRoutes,
  ...attachmentRoutes,
  ...uploadRoutes,
  ...catalogRoutes,
  ...accountRoutes,
  ...sessionRoutes,
  ...healthRoutes,
};

export type Routes = typeof routes;

export const allRoutes: readonly Route[] = Object.values(routes);

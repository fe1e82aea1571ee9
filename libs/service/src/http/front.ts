import { allRoutes, routes, type ServiceName } from "@retort/contracts";
import type { Board, Transport } from "@retort/event-store";
import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import type { Metrics } from "../metrics.js";
import type { Settings } from "../settings/settings.js";
import { json } from "./answer.js";
import type { Incoming, Invoke } from "./handlers.js";
import { createServer, type Server } from "./server.js";
import { useServiceTokens, verifyServiceToken } from "./service-token.js";

export interface FrontOptions {
  settings: Settings;
  logger: Logger;
  transport: Transport;
  metrics: Metrics;
  board: Board;
  invoke: Invoke;
  /** Throws unless requests will be served correctly. */
  checkReady: () => Promise<unknown>;
}

/** The HTTP side of a service. */
export type Front = (options: FrontOptions) => Promise<FastifyInstance>;

export function mountHealth({ mount }: Server, checkReady: (incoming: Incoming) => Promise<unknown>): void {
  const ok = json({ status: "ok" });
  mount(routes.live, () => Promise.resolve(() => Promise.resolve(ok)));
  mount(routes.ready, () => Promise.resolve((incoming) => checkReady(incoming).then(() => ok)));
}

/** Serves a service's routes to the gateway, and to nobody else. */
export function behindGateway(name: ServiceName): Front {
  return async ({ settings, logger, metrics, invoke, checkReady }) => {
    const server = createServer({ settings, logger, metrics, maxHeaderSize: 1024 * 1024 });
    await useServiceTokens(server.app, settings, name);
    mountHealth(server, checkReady);
    for (const route of allRoutes.filter(({ service }) => service === name)) {
      server.mount(route, (request) => {
        const claims = verifyServiceToken(request, route);
        return Promise.resolve((incoming) => invoke(route, incoming, claims));
      });
    }
    return server.app;
  };
}

import { requirePermission } from "@retort/access";
import {
  allRoutes,
  bodyLimit,
  type Caller,
  describeLimit,
  Refusal,
  type Route,
  routes,
  type ServiceClaims,
  writes,
} from "@retort/contracts";
import {
  type Answer,
  createServer,
  type Front,
  type Incoming,
  mountHealth,
  prefersAsync,
  queryOf,
  signServiceToken,
  useServiceTokens,
} from "@retort/service";
import type { Authentication } from "../sign-in/authentication.js";
import type { Throttle } from "../sign-in/throttle.js";
import { createBodyBudget } from "./anonymous-bodies.js";
import { mountDocs } from "./docs.js";
import { BEHIND_GATEWAY, createForwarder } from "./forwarding.js";
import type { Idempotency } from "./idempotency.js";
import { mountPages } from "./pages.js";
import { mountSchemaRegistry } from "./schema-registry.js";
import { holdUntilVisible } from "./visibility.js";

/** What the front needs of the gateway's database. It listens before that is open. */
export interface Guards {
  authenticate: Authentication["authenticate"];
  idempotency: Idempotency;
  throttle: Throttle;
}

/** Whatever a route answers is data. Even a file that is HTML or SVG can run nothing in the hub's origin. */
const DEFAULT_HEADERS = {
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};
const ANY_ORIGIN = { "access-control-allow-origin": "*" };
const PREFLIGHT = { ...ANY_ORIGIN, "access-control-allow-methods": "POST", "access-control-allow-headers": "*" };

/** The hub's one public door: it authenticates, forwards, and holds the answer to a write until that is visible. */
export function gatewayFront(guards: () => Guards): Front {
  return async ({ settings, logger, metrics, transport, board, invoke, checkReady }) => {
    const domainOf = (url: string): string | undefined => {
      const segment = /^\/api\/([^/?]+)\//.exec(url)?.[1];
      return segment !== undefined && settings.authDomains.has(segment) ? segment : undefined;
    };
    const rewriteUrl = (url: string): string => (domainOf(url) ? url.replace(/^\/api\/[^/]+/, "/api") : url);
    const server = createServer({ settings, logger, metrics, maxHeaderSize: 128 * 1024, rewriteUrl });
    const { app } = server;
    const { forward, close } = createForwarder(settings);
    app.addHook("onClose", close);
    await useServiceTokens(app, settings, "gateway");

    const dispatch = (route: Route, incoming: Incoming, claims: ServiceClaims): Promise<Answer> =>
      route.service === "gateway"
        ? invoke(route, incoming, claims)
        : forward(route, incoming, signServiceToken(app, route.service, claims));

    async function answer(route: Route, caller: Caller | null, incoming: Incoming): Promise<Answer> {
      const run = (requestKey: string | null): Promise<Answer> => dispatch(route, incoming, { caller, requestKey });
      const key = route.method === "POST" && writes(route) && incoming.headers["idempotency-key"];
      const given = await (key && caller ? guards().idempotency(String(key), caller, incoming, run) : run(null));
      return holdUntilVisible({ board, transport }, route.service, given, !prefersAsync(incoming.headers));
    }

    async function countUpload(address: string): Promise<void> {
      if ((await guards().throttle.count(`upload ${address}`, 60_000)) <= settings.limits.uploadsPerMinute) return;
      throw new Refusal("TOO_MANY_REQUESTS", `Too many uploads. ${describeLimit(settings.limits, "uploadsPerMinute")}`);
    }

    for (const route of allRoutes.filter(({ group }) => group !== "Health")) {
      const reserve = route.anonymous ? createBodyBudget(bodyLimit(route, settings.limits).bytes) : undefined;
      server.mount(route, async (request, reply) => {
        void reply.headers(DEFAULT_HEADERS);
        if (route === routes.upload) {
          void reply.headers(ANY_ORIGIN);
          await countUpload(request.ip);
        }
        reserve?.(request, reply);
        const { method, headers, originalUrl } = request;
        const caller = route.anonymous ? null : await guards().authenticate(method, headers, domainOf(originalUrl));
        if (caller && route.permission) requirePermission(caller, route.permission);
        return (incoming) => answer(route, caller, incoming);
      });
    }
    app.options(routes.upload.path, (_request, reply) => reply.code(204).headers(PREFLIGHT).send());

    const probe = {
      method: "GET",
      url: routes.ready.path,
      params: {},
      headers: {},
      body: Buffer.alloc(0),
      address: "",
    };
    mountHealth(server, async (incoming) => {
      await checkReady();
      if (/^(true|1)$/i.test(queryOf(incoming).get("alone") ?? "")) return;
      for (const service of BEHIND_GATEWAY) {
        if ((await forward({ ...routes.ready, service }, probe, "")).status === 200) continue;
        throw new Refusal("UNAVAILABLE", `The ${service} service is not ready.`);
      }
    });
    mountSchemaRegistry(app, settings.topicPrefix);
    await mountDocs(app);
    await mountPages(app);
    return app;
  };
}

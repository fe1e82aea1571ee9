import type { IncomingHttpHeaders } from "node:http";
import { requirePermission } from "@retort/access";
import type { Caller, PartOf, Route, ServiceClaims } from "@retort/contracts";
import type { Origin } from "@retort/event-store";
import { Answer, json } from "./answer.js";
import { isMultipart, readBody, readMultipart } from "./body.js";
import { readParameters } from "./parameters.js";

/** A request as it came off the wire. */
export interface Incoming {
  method: string;
  /** The path and query, without an OpenID Connect domain. */
  url: string;
  params: Record<string, string>;
  headers: IncomingHttpHeaders;
  body: Buffer;
  address: string;
}

type BodyOf<R extends Route> = R["rawBody"] extends true
  ? Buffer
  : R["multipart"] extends object
    ? PartOf<R, "multipart"> | Exclude<PartOf<R, "body">, undefined>
    : PartOf<R, "body">;

/** A request that has passed its route's schemas. */
export interface Request<R extends Route> {
  caller: R["anonymous"] extends true ? null : Caller;
  origin: Origin;
  params: PartOf<R, "params">;
  query: PartOf<R, "query">;
  body: BodyOf<R>;
  incoming: Incoming;
}

export type Handler<R extends Route> = (request: Request<R>) => Promise<PartOf<R, "response"> | Answer>;
export type Serve = <R extends Route>(route: R, handler: Handler<R>) => void;
export type Invoke = (route: Route, incoming: Incoming, claims: ServiceClaims) => Promise<Answer>;

export function queryOf({ url }: Incoming): URLSearchParams {
  return new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?") + 1) : "");
}

async function bodyOf(route: Route, { body, headers }: Incoming): Promise<unknown> {
  const contentType = headers["content-type"];
  if (route.multipart && isMultipart(contentType)) return readMultipart(route.multipart, body, contentType);
  return (route.body ?? route.multipart) && readBody(route, body, contentType);
}

export function createHandlers(): { serve: Serve; invoke: Invoke } {
  const handlers = new Map<Route, (request: never) => Promise<unknown>>();
  return {
    serve: (route, handler) => void handlers.set(route, handler),
    async invoke(route, incoming, { caller, requestKey }) {
      const handler = handlers.get(route) as ((request: Record<keyof Request<Route>, unknown>) => unknown) | undefined;
      if (!handler) throw new Error(`No handler serves ${route.method} ${route.path}.`);
      if (caller && route.permission) requirePermission(caller, route.permission);
      const result = await handler({
        caller,
        origin: { actor: caller && { userId: caller.userId, username: caller.username }, once: requestKey },
        params: readParameters(route.params, Object.entries(incoming.params)),
        query: readParameters(route.query, queryOf(incoming)),
        body: await bodyOf(route, incoming),
        incoming,
      });
      const answer = result instanceof Answer ? result : result === undefined ? new Answer(undefined) : json(result);
      return answer.with({}, answer.status ?? route.status ?? 200);
    },
  };
}

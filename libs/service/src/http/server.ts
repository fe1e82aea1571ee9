import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { bodyLimit, quote, Refusal, type Route } from "@retort/contracts";
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import type { Logger } from "pino";
import type { Settings } from "../settings/settings.js";
import type { Answer } from "./answer.js";
import { answerFailure } from "./failures.js";
import type { Incoming } from "./handlers.js";

/** How one route is answered, in two steps, so that no body is read for a caller who is turned away. */
export type Admit = (request: FastifyRequest, reply: FastifyReply) => Promise<(incoming: Incoming) => Promise<Answer>>;

export interface Server {
  app: FastifyInstance;
  mount: (route: Route, admit: Admit) => void;
}

interface ServerOptions {
  settings: Settings;
  logger: Logger;
  /** Room for a drawn query in the address; a service needs more, for a caller's projects in the token. */
  maxHeaderSize: number;
  rewriteUrl?: (url: string) => string;
}

const tracer = trace.getTracer("retort");
const NO_BODY = Buffer.alloc(0);

function send(reply: FastifyReply, { status = 200, headers, body }: Answer): FastifyReply {
  return reply.code(status).headers(headers).send(body);
}

function toIncoming({ method, url, params, headers, body, ip }: FastifyRequest): Incoming {
  const bytes = (body as Buffer | undefined) ?? NO_BODY;
  return { method, url, params: params as Incoming["params"], headers, body: bytes, address: ip };
}

export function createServer({ settings, logger, maxHeaderSize, rewriteUrl }: ServerOptions): Server {
  const fail = (error: unknown, route?: Route): Answer => answerFailure(error, route, settings.limits, logger);
  const app = Fastify({
    http: { maxHeaderSize },
    requestTimeout: 300_000,
    return503OnClosing: false,
    trustProxy: settings.proxyHops > 0 && ((_address, hop) => hop < settings.proxyHops),
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 4096 },
    rewriteUrl: rewriteUrl && (({ url = "/" }) => rewriteUrl(url)),
    frameworkErrors: (error, _request, reply) => void send(reply, fail(error)),
  });
  // Bodies are parsed by their route's schema, later and in one place.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  app.setErrorHandler((error, _request, reply) => send(reply, fail(error)));
  const unknownRoute = ({ method, originalUrl }: FastifyRequest): Refusal =>
    new Refusal(
      "UNKNOWN_ROUTE",
      `There is no route ${method} ${quote(originalUrl.split("?")[0])}. /docs lists them all.`,
    );
  app.setNotFoundHandler((request, reply) => send(reply, fail(unknownRoute(request))));
  app.addHook("onRequest", (request, _reply, done) => done(request.is404 ? unknownRoute(request) : undefined));

  const admitted = new WeakMap<FastifyRequest, Awaited<ReturnType<Admit>>>();

  // The span and the log line name the route's pattern, never the address: that may hold a structure.
  function answerTraced(route: Route, request: FastifyRequest): Promise<Answer> {
    const attributes = { "http.request.method": route.method, "http.route": route.path };
    const parent = propagation.extract(ROOT_CONTEXT, request.headers);
    const span = tracer.startSpan(`${route.method} ${route.path}`, { kind: SpanKind.SERVER, attributes }, parent);
    return context.with(trace.setSpan(parent, span), async () => {
      const started = performance.now();
      const answer = (await admitted
        .get(request)?.(toIncoming(request))
        .catch((error: unknown) => fail(error, route))) as Answer;
      const { status = 200 } = answer;
      const level = route.group === "Health" ? "debug" : "info";
      logger[level]({ method: route.method, route: route.path, status, ms: Math.round(performance.now() - started) });
      if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
      span.setAttribute("http.response.status_code", status).end();
      return answer;
    });
  }

  return {
    app,
    mount(route, admit) {
      app.route({
        method: route.method,
        url: route.path,
        bodyLimit: Math.ceil(bodyLimit(route, settings.limits).bytes),
        onRequest: async (request, reply) => void admitted.set(request, await admit(request, reply)),
        errorHandler: (error, _request, reply) => void send(reply, fail(error, route)),
        handler: async (request, reply) => send(reply, await answerTraced(route, request)),
      });
    },
  };
}

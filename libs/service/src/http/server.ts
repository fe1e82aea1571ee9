import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { bodyLimit, quote, Refusal, type Route, writes } from "@retort/contracts";
import { claimRightOfWay } from "@retort/event-store";
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from "fastify";
import type { Logger } from "pino";
import type { Metrics } from "../metrics.js";
import type { Settings } from "../settings/settings.js";
import type { Answer } from "./answer.js";
import { answerFailure } from "./failures.js";
import type { Incoming } from "./handlers.js";
import { watchPace } from "./slow-bodies.js";

/** How one route is answered, in two steps, so that no body is read for a caller who is turned away. */
export type Admit = (request: FastifyRequest, reply: FastifyReply) => Promise<(incoming: Incoming) => Promise<Answer>>;

export interface Server {
  app: FastifyInstance;
  mount: (route: Route, admit: Admit) => void;
}

interface ServerOptions {
  settings: Settings;
  logger: Logger;
  metrics: Metrics;
  /** Room for a drawn query in the address; a service needs more, for a caller's projects in the token. */
  maxHeaderSize: number;
  rewriteUrl?: (url: string) => string;
}

/** One request, from its first byte to its answer. */
interface Exchange {
  within: <Result>(work: () => Result) => Result;
  end: (answer: Answer) => Answer;
  /** Set once the caller is admitted. */
  answer?: Awaited<ReturnType<Admit>>;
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

export function createServer({ settings, logger, metrics, maxHeaderSize, rewriteUrl }: ServerOptions): Server {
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

  const exchanges = new WeakMap<FastifyRequest, Exchange>();

  // The span, the metric and the log line name the route's pattern, never the address: that may hold a structure.
  function begin(route: Route, request: FastifyRequest): Exchange {
    const started = performance.now();
    const attributes = { "http.request.method": route.method, "http.route": route.path };
    const parent = propagation.extract(ROOT_CONTEXT, request.headers);
    const span = tracer.startSpan(`${route.method} ${route.path}`, { kind: SpanKind.SERVER, attributes }, parent);
    const exchange: Exchange = {
      within: (work) => context.with(trace.setSpan(parent, span), work),
      end(answer) {
        const ms = performance.now() - started;
        const labels = { method: route.method, route: route.path, status: answer.status ?? 200 };
        logger[route.group === "Health" ? "debug" : "info"]({ ...labels, ms: Math.round(ms) });
        if (route.group !== "Health") metrics.time("retort_http_request_duration_seconds", labels, ms / 1000);
        if (labels.status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
        span.setAttribute("http.response.status_code", labels.status).end();
        return answer;
      },
    };
    exchanges.set(request, exchange);
    return exchange;
  }

  return {
    app,
    mount(route, admit) {
      app.route({
        method: route.method,
        url: route.path,
        bodyLimit: Math.ceil(bodyLimit(route, settings.limits).bytes),
        async onRequest(request, reply) {
          const exchange = begin(route, request);
          // Not for a write, which may be waiting for the very batches that it would hold back.
          if (!writes(route)) reply.raw.once("close", claimRightOfWay());
          exchange.answer = await exchange.within(() => admit(request, reply));
          watchPace(request.raw, reply.raw, settings.limits, (refusal) => {
            void send(reply, exchange.end(fail(refusal).with({ connection: "close" })));
          });
        },
        errorHandler(error, request, reply) {
          if (reply.sent) return;
          const { within, end } = exchanges.get(request) ?? begin(route, request);
          void within(() => send(reply, end(fail(error, route))));
        },
        handler(request, reply) {
          const { within, end, answer } = exchanges.get(request) as Required<Exchange>;
          return within(async () => send(reply, end(await answer(toIncoming(request)))));
        },
      });
    },
  };
}

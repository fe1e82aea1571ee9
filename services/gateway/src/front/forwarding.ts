import type { OutgoingHttpHeaders } from "node:http";
import { context, propagation } from "@opentelemetry/api";
import { Refusal, type Route, type ServiceName, SERVICES, writes } from "@retort/contracts";
import { Answer, type Incoming, serviceUrlVariable, type Settings, SettingsError } from "@retort/service";
import { type Dispatcher, Pool } from "undici";

export interface Forwarder {
  forward: (route: Route, incoming: Incoming, token: string) => Promise<Answer>;
  close: () => Promise<unknown>;
}

/** The caller's credentials are not among them. */
const PASSED_ON = ["content-type", "if-match", "if-none-match", "prefer"];
const HOP_BY_HOP = ["connection", "keep-alive", "transfer-encoding", "date"];
const NEVER_ARRIVED = new Set<unknown>([
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "EHOSTUNREACH",
  "UND_ERR_CONNECT_TIMEOUT",
]);
const BUFFERED_BYTES = 256 * 1024;

export const BEHIND_GATEWAY = SERVICES.filter((service) => service !== "gateway");

async function toAnswer({ statusCode, headers, body }: Dispatcher.ResponseData): Promise<Answer> {
  const kept: OutgoingHttpHeaders = Object.fromEntries(
    Object.entries(headers).filter(([name]) => !HOP_BY_HOP.includes(name)),
  );
  const small = Number(headers["content-length"]) <= BUFFERED_BYTES || statusCode === 204 || statusCode === 304;
  return new Answer(small ? Buffer.from(await body.arrayBuffer()) : body, kept, statusCode);
}

export function createForwarder({ serviceUrls }: Settings): Forwarder {
  const pools = new Map<ServiceName, Pool[]>();
  for (const service of BEHIND_GATEWAY) {
    const urls = serviceUrls[service];
    if (!urls) throw new SettingsError(`Set ${serviceUrlVariable(service)} to the address of the ${service} service.`);
    // An idle connection is given up sooner than a draining replica closes it, so no write is sent into a closing one.
    const options = { connectTimeout: 2000, headersTimeout: 180_000, bodyTimeout: 0, keepAliveMaxTimeout: 3000 };
    pools.set(
      service,
      urls.map((url) => new Pool(url, options)),
    );
  }
  let turn = 0;

  return {
    close: () => Promise.all([...pools.values()].flat().map((pool) => pool.destroy())),
    async forward(route, incoming, token) {
      const headers: Record<string, string> = { authorization: `Bearer ${token}` };
      for (const name of PASSED_ON) if (incoming.headers[name]) headers[name] = String(incoming.headers[name]);
      propagation.inject(context.active(), headers);
      const request = {
        method: route.method,
        path: incoming.url,
        headers,
        body: incoming.body.length > 0 ? incoming.body : null,
      };
      const replicas = pools.get(route.service) ?? [];
      const first = turn++;
      let outcome = "Try again in a moment.";
      // One try more than there are replicas: a connection that was kept open may have been closed just now.
      for (let attempt = 0; attempt <= replicas.length; attempt++) {
        try {
          const answer = await toAnswer(await (replicas[(first + attempt) % replicas.length] as Pool).request(request));
          if (answer.status !== 503 || writes(route) || attempt >= replicas.length - 1) return answer;
        } catch (error) {
          if (!writes(route) || NEVER_ARRIVED.has((error as { code?: string }).code)) continue;
          outcome = "The change may have been stored. With an Idempotency-Key, sending it again is safe.";
          break;
        }
      }
      throw new Refusal("UNAVAILABLE", `The ${route.service} service does not answer. ${outcome}`);
    },
  };
}

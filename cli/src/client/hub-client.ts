import { setTimeout as sleep } from "node:timers/promises";
import { type PartOf, type Route, routes, type Routes } from "@retort/contracts";
import { readSettings } from "@retort/service/process";
import { readSecrets } from "../start/data-folder.js";

/** The hub could not be reached, or turned a request down. */
export class HubError extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

interface Call {
  params?: Record<string, string | number>;
  query?: ConstructorParameters<typeof URLSearchParams>[0];
  body?: object;
}

export type ImportStatus = PartOf<Routes["getImportStatus"], "response">;

export interface HubClient {
  url: string;
  send: (route: Route, call?: Call) => Promise<Response>;
  call: <R extends Route>(route: R, call?: Call) => Promise<PartOf<R, "response">>;
  awaitImport: (id: number, onProgress?: (status: ImportStatus) => void) => Promise<ImportStatus>;
}

const POLL_MS = 200;
const OUTAGE_MS = 60_000;

export function createHubClient(url: string, apiKey: string): HubClient {
  const send: HubClient["send"] = async ({ method, path }, { params = {}, query, body } = {}) => {
    const filled = path.replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(params[name] ?? ""));
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(`${url}${filled}?${new URLSearchParams(query).toString()}`, {
      method,
      headers: { "x-api-key": apiKey, ...(isJson && { "content-type": "application/json" }) },
      body: isJson ? JSON.stringify(body) : body,
      // The key must not follow a redirect to another host.
      redirect: "error",
    }).catch(() => {
      throw new HubError(`No hub answers at ${url}. Start one with "npm start", or give its address with --url.`, 503);
    });
    if (response.ok) return response;
    const { message } = (await response.json().catch(() => ({}))) as { message?: string };
    throw new HubError(message ?? `${url} answered ${response.status}.`, response.status);
  };
  const call: HubClient["call"] = async (route, parts) => (await send(route, parts)).json() as never;

  return {
    url,
    send,
    call,
    async awaitImport(id, onProgress) {
      for (let heardAt = Date.now(); ;) {
        await sleep(POLL_MS);
        // An import outlives a restart of the hub, so waiting for it does too.
        const status = await call(routes.getImportStatus, { params: { id } }).catch((error: unknown) => {
          if (!(error instanceof HubError) || error.status !== 503 || Date.now() - heardAt > OUTAGE_MS) throw error;
        });
        if (!status) continue;
        heardAt = Date.now();
        onProgress?.(status);
        if (status.remaining_count === 0) return status;
      }
    },
  };
}

/** The stored key of `admin` goes only to the hub that it was made for. */
export async function connectToHub(given: string | undefined): Promise<HubClient> {
  const settings = readSettings(process.env);
  const local = await readSecrets(settings.dataDir);
  const url = (given ?? local?.url ?? `http://127.0.0.1:${settings.port}`).replace(/\/+$/, "");
  const isLocal = url.replace("//localhost:", "//127.0.0.1:") === local?.url;
  const apiKey = process.env["RETORT_API_KEY"] ?? settings.adminApiKey ?? (isLocal ? local.adminApiKey : undefined);
  if (!apiKey) throw new HubError(`Set RETORT_API_KEY to an API key of the hub at ${url}.`);
  return createHubClient(url, apiKey);
}

export function splitPair(option: string, text: string, at = text.indexOf("=")): [name: string, value: string] {
  if (at < 1) throw new HubError(`${option} takes name=value, not ${JSON.stringify(text)}.`);
  return [text.slice(0, at), text.slice(at + 1)];
}

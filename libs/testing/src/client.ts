import { expect } from "@jest/globals";
import { eventually } from "./eventually.js";
import type { Hub } from "./hub.js";

export interface AdminClient {
  /** The JSON of an answer that must be a success. */
  call: (method: string, path: string, body?: unknown) => Promise<unknown>;
  exported: (query?: Record<string, string>) => Promise<unknown>;
  /** The status of an import, once no row remains. */
  finished: (sessionId: number) => Promise<unknown>;
  imported: (rowsOrForm: unknown[] | FormData) => Promise<unknown>;
}

/** For tests that are about what the hub holds, not about how it answers. */
export function adminClient({ url, adminKey }: Pick<Hub, "url" | "adminKey">): AdminClient {
  const call: AdminClient["call"] = async (method, path, body) => {
    const isForm = body instanceof FormData;
    const headers = { "x-api-key": adminKey, ...(!isForm && { "content-type": "application/json" }) };
    const response = await fetch(url + path, { method, headers, body: isForm ? body : JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text ? (JSON.parse(text) as unknown) : undefined;
  };
  const finished: AdminClient["finished"] = (sessionId) =>
    eventually(async () => {
      const status = await call("GET", `/api/import/rawdata/status/${sessionId}`);
      expect(status).toHaveProperty("remaining_count", 0);
      return status;
    }, 300_000);
  return {
    call,
    finished,
    exported: (query) => call("GET", `/api/compounds/export?${new URLSearchParams(query).toString()}`),
    async imported(given) {
      const started = await call("POST", given instanceof FormData ? "/api/import/file" : "/api/import/rawdata", given);
      return finished((started as { import_session_id: number }).import_session_id);
    },
  };
}

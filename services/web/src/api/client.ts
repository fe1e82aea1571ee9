import createClient from "openapi-fetch";
import type { components, operations, paths } from "./openapi.js";

export type Schemas = components["schemas"];
export type Compound = Schemas["Compound"];
export type Value = string | number | boolean | null;
export type Filters = NonNullable<operations["exportCsv"]["parameters"]["query"]>;
export type BodyOf<Name extends keyof operations> = operations[Name] extends {
  requestBody: { content: { "application/json": infer Body } };
}
  ? Body
  : never;

/** A request that failed. The status is 0 where the hub gave no answer. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly code = "",
  ) {
    super(message);
  }
}

export function failedWith(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}

let csrfToken = "";

export function setCsrfToken(token: string): void {
  csrfToken = token;
}

export const api = createClient<paths>();

api.use({
  onRequest({ request }) {
    if (request.method !== "GET") request.headers.set("X-CSRF-Token", csrfToken);
  },
  async onResponse({ response }) {
    if (response.ok) return;
    const body = (await response.json().catch(() => ({}))) as Partial<Schemas["Error"]>;
    throw new ApiError(body.message ?? `The hub answered ${response.status}.`, response.status, body.code);
  },
  onError: ({ request }) =>
    request.signal.aborted ? undefined : new ApiError("The hub cannot be reached. Check the connection.", 0),
});

/** The body of an answer. A failure has been thrown before this sees it. */
export async function body<Data>(answer: Promise<{ data?: Data }>): Promise<Data> {
  return (await answer).data as Data;
}

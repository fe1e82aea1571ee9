import type { Static, TObject, TSchema } from "typebox";
import type { Permission } from "../caller.js";
import type { Limits } from "../limits.js";
import type { ServiceName } from "../services.js";

/** One entry of the route table. The gateway forwards by it, a service validates and is typed by it, OpenAPI is made of it. */
export interface Route {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: string;
  service: ServiceName;
  /** The section of the API docs. */
  group: string;
  summary: string;
  description?: string;
  deprecated?: boolean;
  /** No credentials are needed, and none are looked at. */
  anonymous?: boolean;
  permission?: Permission;
  params?: TObject;
  query?: TObject;
  /** The request headers that it honours, with what each does. */
  headers?: Record<string, string>;
  body?: TSchema;
  /** The body may also be form-encoded, or JSON spelled as loosely as a query string. */
  flatBody?: "form" | "parameters";
  /** The body reaches the handler as bytes. `body` then only documents it. */
  rawBody?: boolean;
  /** A multipart form. A part with the format `binary` is a file. */
  multipart?: TObject;
  maxBodyBytes?: (limits: Limits) => { bytes: number; limit: keyof Limits };
  /** A POST that changes nothing. */
  readOnly?: boolean;
  /** Of success; 200 unless given. */
  status?: number;
  /** Where it may send the browser on with a 302. */
  redirect?: string;
  response?: TSchema;
  /** The media type of an answer that is not JSON. */
  produces?: string;
}

/** The type of a part of a request or answer, or undefined where the route has none. */
export type PartOf<R extends Route, Part extends keyof Route> = R[Part] extends TSchema ? Static<R[Part]> : undefined;

/** Room for what surrounds a file in a request: other fields, part headers, base64. */
export const ENVELOPE_BYTES = 1024 * 1024;

export function bodyLimit(route: Route, limits: Limits): { bytes: number; limit: keyof Limits } {
  return route.maxBodyBytes?.(limits) ?? { bytes: limits.bodyBytes, limit: "bodyBytes" };
}

/** Whether a route stores events on a user's behalf. */
export function writes(route: Route): boolean {
  return route.method !== "GET" && !route.readOnly && !route.anonymous;
}

import { ERROR_STATUS } from "./errors.js";
import { type Route, writes } from "./routes/route.js";
import { routes } from "./routes/table.js";

type Json = Record<string, unknown>;

const ERROR = {
  title: "Error",
  type: "object",
  required: ["statusCode", "code", "error", "message"],
  properties: {
    statusCode: { type: "integer" },
    code: { enum: Object.keys(ERROR_STATUS) },
    error: { type: "string" },
    message: { type: "string" },
  },
};

const WRITE_HEADERS = { Prefer: "`respond-async` answers without waiting until the write is visible" };
const POST_HEADERS = { "Idempotency-Key": "A retry with the same key gets the first answer and adds nothing" };

function parameters(route: Route): Json[] {
  const located = (schema: Route["query"], where: string): Json[] =>
    Object.entries(schema?.properties ?? {}).map(([name, property]) => ({
      name,
      in: where,
      required: (schema?.required as string[] | undefined)?.includes(name) ?? false,
      description: (property as { description?: string }).description,
      schema: property,
    }));
  const headers = {
    ...route.headers,
    ...(writes(route) && WRITE_HEADERS),
    ...(writes(route) && route.method === "POST" && POST_HEADERS),
  };
  return [
    ...located(route.params, "path"),
    ...located(route.query, "query"),
    ...Object.entries(headers).map(([name, description]) => ({
      name,
      in: "header",
      description,
      schema: { type: "string" },
    })),
  ];
}

function operation(operationId: string, route: Route): Json {
  const accepted = {
    ...(route.body && { "application/json": { schema: route.body } }),
    ...(route.flatBody === "form" && { "application/x-www-form-urlencoded": { schema: route.body } }),
    ...(route.multipart && { "multipart/form-data": { schema: route.multipart } }),
  };
  const content = route.produces
    ? { [route.produces]: { schema: { type: "string", format: "binary" } } }
    : route.response && { "application/json": { schema: route.response } };
  const failure = (description: string): Json => ({ description, content: { "application/json": { schema: ERROR } } });
  return {
    operationId,
    tags: [route.group],
    summary: route.summary,
    description: [route.description, route.permission && `Needs the permission \`${route.permission}\`.`]
      .filter(Boolean)
      .join(" "),
    deprecated: route.deprecated,
    security: route.anonymous ? [] : undefined,
    parameters: parameters(route),
    requestBody: Object.keys(accepted).length > 0 ? { required: true, content: accepted } : undefined,
    responses: {
      [route.status ?? 200]: { description: "Success", content },
      ...(route.redirect && { 302: { description: route.redirect } }),
      "4XX": failure("The request is turned down, and `message` says why"),
      503: failure("A part of the hub is down; try again after `Retry-After` seconds"),
    },
  };
}

/** Moves each schema that has a title into `named`, so that generated clients get one type for it. */
function hoist(node: unknown, named: Json): unknown {
  if (Array.isArray(node)) return node.map((item) => hoist(item, named));
  if (typeof node !== "object" || node === null) return node;
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, hoist(value, named)]));
  if (typeof copy["title"] !== "string") return copy;
  named[copy["title"]] = copy;
  return { $ref: `#/components/schemas/${copy["title"]}` };
}

export function openApiDocument(): Json {
  const paths: Record<string, Json> = {};
  const schemas: Json = {};
  for (const [name, route] of Object.entries<Route>(routes)) {
    const path = (paths[route.path.replace(/:(\w+)/g, "{$1}")] ??= {});
    path[route.method.toLowerCase()] = hoist(operation(name, route), schemas);
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Retort",
      version: "1",
      description: "Every `/api/…` route also answers at `/api/<domain>/…` for each OpenID Connect domain.",
    },
    paths,
    security: [{ apiKey: [] }, { bearer: [] }],
    components: {
      schemas,
      securitySchemes: {
        apiKey: { type: "apiKey", in: "header", name: "X-API-KEY" },
        bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
      },
    },
  };
}

import { expect } from "@jest/globals";

type Value = string | number | boolean;
export type Query = Record<string, Value | Value[]>;
type HeaderValues = Record<string, string>;
type Parts = { query?: Query; body?: unknown; headers?: HeaderValues };

/** Whatever JSON came back. Its shape is what the tests are there to check. */
export type Json = ReturnType<typeof JSON.parse>;

export interface Reply {
  status: number;
  headers: Headers;
  bytes: Buffer;
  text: string;
  body: Json;
}

export type Client = ReturnType<typeof connect>;

function isSentAsItIs(body: unknown) {
  return body instanceof FormData || body instanceof URLSearchParams || ArrayBuffer.isView(body);
}

function verbs<Result>(send: (method: string, path: string, parts: Parts) => Promise<Result>) {
  return {
    get: (path: string, query?: Query, headers?: HeaderValues) => send("GET", path, { query, headers }),
    post: (path: string, body?: unknown, headers?: HeaderValues) => send("POST", path, { body, headers }),
    patch: (path: string, body: unknown, headers?: HeaderValues) => send("PATCH", path, { body, headers }),
    put: (path: string) => send("PUT", path, {}),
    delete: (path: string, query?: Query, headers?: HeaderValues) => send("DELETE", path, { query, headers }),
  };
}

/** `client.get(…)` gives the JSON of a success and throws otherwise; `client.try.get(…)` gives the reply, whatever it is. */
export function connect(url: string, credentials: HeaderValues = {}) {
  async function send(method: string, path: string, { query = {}, body, headers }: Parts = {}): Promise<Reply> {
    const address = new URL(url + path);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values].flat()) address.searchParams.append(name, String(value));
    }
    const isJson = body !== undefined && !isSentAsItIs(body);
    const response = await fetch(address, {
      method,
      headers: { ...credentials, ...(isJson && { "content-type": "application/json" }), ...headers },
      body: isJson ? JSON.stringify(body) : (body as BodyInit | undefined),
      redirect: "manual",
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const hasJson = text !== "" && response.headers.get("content-type")?.startsWith("application/json");
    return { status: response.status, headers: response.headers, bytes, text, body: hasJson ? JSON.parse(text) : null };
  }

  async function succeed(method: string, path: string, parts: Parts): Promise<Json> {
    const { status, text, body } = await send(method, path, parts);
    if (status >= 300) throw new Error(`${method} ${path} answered ${status}: ${text}`);
    return body;
  }

  return { ...verbs(succeed), try: verbs(send), send };
}

export function form(fields: Record<string, Value | Value[] | File>) {
  const data = new FormData();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) data.append(name, value instanceof File ? value : String(value));
  }
  return data;
}

/** An error in the API's one shape, whose message has each of the given words. */
export function expectRefusal(reply: Reply, status: number, ...words: (string | RegExp)[]) {
  expect({ status: reply.status, body: reply.body }).toEqual({
    status,
    body: {
      statusCode: status,
      code: expect.stringMatching(/^[A-Z_]+$/),
      error: expect.any(String),
      message: expect.any(String),
    },
  });
  for (const word of words) expect(reply.body.message).toMatch(word);
}

export const A_CONTENT_ID = expect.stringMatching(/^[0-9a-f]{40}$/);
export const A_UTC_DATE = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
export const A_VIRTUAL_ID = expect.stringMatching(/^VXN-\d{7}$/);
export const NO_SUCH_ID = "0".repeat(40);

export function pluck(records: Json[], key: string): Json[] {
  return records.map((record) => record[key]);
}

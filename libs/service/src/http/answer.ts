import type { OutgoingHttpHeaders } from "node:http";
import type { Readable } from "node:stream";

/** An HTTP answer spelled out, for when a handler has more to say than a JSON value. */
export class Answer {
  constructor(
    readonly body: string | Buffer | Readable | undefined,
    readonly headers: OutgoingHttpHeaders = {},
    /** The route's status of success unless given. */
    readonly status?: number,
  ) {}

  with(headers: OutgoingHttpHeaders, status = this.status): Answer {
    return new Answer(this.body, { ...this.headers, ...headers }, status);
  }
}

export const JSON_TYPE = { "content-type": "application/json; charset=utf-8" };

export function json(value: unknown, headers: OutgoingHttpHeaders = {}): Answer {
  return new Answer(JSON.stringify(value), { ...JSON_TYPE, ...headers });
}

export function redirect(location: string, headers: OutgoingHttpHeaders = {}): Answer {
  return new Answer(undefined, { location, ...headers }, 302);
}

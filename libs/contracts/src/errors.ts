import { STATUS_CODES } from "node:http";

/** Every code that an answer can carry, with its HTTP status. */
export const ERROR_STATUS = {
  MISSING_CREDENTIALS: 400,
  BAD_REQUEST: 400,
  UNKNOWN_PARAMETER: 400,
  INVALID_PARAMETER: 400,
  INVALID_BODY: 400,
  INVALID_STRUCTURE: 400,
  INVALID_FILE: 400,
  UNKNOWN_FORMAT: 400,
  UNKNOWN_STATUS: 400,
  UNKNOWN_FIELD: 400,
  UNKNOWN_USER: 400,
  LIMIT_EXCEEDED: 400,
  INVALID_CREDENTIALS: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  UNKNOWN_ROUTE: 404,
  REQUEST_TIMEOUT: 408,
  ALREADY_EXISTS: 409,
  AMBIGUOUS_ID: 409,
  NOT_EMPTY: 409,
  CONFLICT: 409,
  CURSOR_EXPIRED: 410,
  VERSION_MISMATCH: 412,
  TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  SEARCH_TIMEOUT: 422,
  IDEMPOTENCY_KEY_REUSED: 422,
  TOO_MANY_REQUESTS: 429,
  INTERNAL_ERROR: 500,
  UNAVAILABLE: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** A request that is turned down. The message is for the caller: it names the cause and what would be right. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }

  toJSON(): { statusCode: number; code: ErrorCode; error: string; message: string } {
    const statusCode = ERROR_STATUS[this.code];
    return { statusCode, code: this.code, error: STATUS_CODES[statusCode] ?? "Error", message: this.message };
  }
}

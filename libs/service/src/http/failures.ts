import { bodyLimit, describeLimit, type Limits, Refusal, type Route } from "@retort/contracts";
import type { Logger } from "pino";
import { isOutage } from "../database.js";
import { type Answer, json } from "./answer.js";

function toRefusal(error: unknown, route: Route | undefined, limits: Limits): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (isOutage(error)) return new Refusal("UNAVAILABLE", "The database does not answer. Try again in a moment.");
  const { statusCode = 500, message = "" } = error as { statusCode?: number; message?: string };
  if (statusCode === 413 && route) {
    return new Refusal("TOO_LARGE", `The body is too large. ${describeLimit(limits, bodyLimit(route, limits).limit)}`);
  }
  if (statusCode === 415) return new Refusal("UNSUPPORTED_MEDIA_TYPE", "The Content-Type header names no media type.");
  return statusCode < 500 ? new Refusal("BAD_REQUEST", message) : undefined;
}

/** The answer to anything thrown. What was not meant for the caller is logged, and told as no more than a 500. */
export function answerFailure(error: unknown, route: Route | undefined, limits: Limits, logger: Logger): Answer {
  const refusal = toRefusal(error, route, limits);
  if (!refusal) logger.error({ err: error, route: route?.path }, "A request failed");
  const body = (refusal ?? new Refusal("INTERNAL_ERROR", "The hub failed, and has logged the cause.")).toJSON();
  const retryAfter = { 503: "2", 429: "60" }[body.statusCode];
  return json(body).with(retryAfter ? { "retry-after": retryAfter } : {}, body.statusCode);
}

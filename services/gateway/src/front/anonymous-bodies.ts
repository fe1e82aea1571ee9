import { Refusal } from "@retort/contracts";
import type { FastifyReply, FastifyRequest } from "fastify";

const LARGEST_AT_ONCE = 4;

/** Bounds the memory that callers without credentials can hold on one route: their bodies share a budget until answered. */
export function createBodyBudget(largest: number): (request: FastifyRequest, reply: FastifyReply) => void {
  let held = 0;
  return ({ headers }, reply) => {
    const declared = headers["transfer-encoding"] ? largest : Number(headers["content-length"] ?? 0);
    // One that is too large is refused as such, before any of it is read.
    if (declared > largest || reply.raw.destroyed) return;
    if (held + declared > LARGEST_AT_ONCE * largest)
      throw new Refusal("TOO_MANY_REQUESTS", "Too many large requests without credentials are under way. Try again.");
    held += declared;
    reply.raw.once("close", () => (held -= declared));
  };
}

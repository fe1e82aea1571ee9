import type { IncomingMessage, ServerResponse } from "node:http";
import { describeLimit, type Limits, Refusal } from "@retort/contracts";

const LEAST_BYTES = 16 * 1024;

/** Calls back if the body of a request comes as a trickle. All that has arrived is held in memory meanwhile. */
export function watchPace(
  request: IncomingMessage,
  response: ServerResponse,
  limits: Limits,
  onStall: (refusal: Refusal) => void,
): void {
  if (request.complete) return;
  const { socket } = request;
  let before = socket.bytesRead;
  // After a stall of this process, timers run before sockets are read.
  const timer = setInterval(() => setImmediate(check), limits.stallMs).unref();
  function check(): void {
    const arrived = socket.bytesRead - before;
    before = socket.bytesRead;
    if (arrived >= LEAST_BYTES && !request.complete) return;
    clearInterval(timer);
    if (request.complete || response.headersSent) return;
    onStall(new Refusal("REQUEST_TIMEOUT", `The body came too slowly. ${describeLimit(limits, "stallMs")}`));
  }
  response.once("close", () => clearInterval(timer));
}

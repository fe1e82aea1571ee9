import { trace } from "@opentelemetry/api";
import { type Logger, pino } from "pino";
import type { Settings } from "./settings/settings.js";

/** Drivers hang the failed operation on their errors, and with it users' data, so only these three parts are logged. */
function describeError(error: unknown): object {
  return error instanceof Error
    ? { type: error.name, message: error.message, stack: error.stack }
    : { type: typeof error };
}

export function createLogger({ logLevel }: Pick<Settings, "logLevel">): Logger {
  return pino({
    level: logLevel,
    serializers: { err: describeError },
    mixin() {
      const span = trace.getActiveSpan()?.spanContext();
      return span ? { trace_id: span.traceId, span_id: span.spanId } : {};
    },
  });
}

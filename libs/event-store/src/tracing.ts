import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import type { Commit } from "@retort/contracts";

const tracer = trace.getTracer("retort");

export function currentTraceparent(): string | null {
  const carrier: { traceparent?: string } = {};
  propagation.inject(context.active(), carrier);
  return carrier.traceparent ?? null;
}

/** Runs work on a batch inside the trace of the request that made its first commit, linked to the traces of the others. */
export function withinTraceOf<Result>(
  commits: readonly Commit[],
  name: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const traceparents = new Set(commits.flatMap(({ traceparent }) => traceparent ?? []));
  const [parent, ...others] = [...traceparents].map((traceparent) =>
    propagation.extract(ROOT_CONTEXT, { traceparent }),
  );
  if (!parent) return context.with(ROOT_CONTEXT, work);
  const links = others.flatMap((other) => trace.getSpanContext(other) ?? []).map((linked) => ({ context: linked }));
  const options = { kind: SpanKind.CONSUMER, links, attributes: { "messaging.batch.message_count": commits.length } };
  return tracer.startActiveSpan(name, options, parent, async (span) => {
    try {
      return await work();
    } catch (error) {
      span.setStatus({ code: SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
    }
  });
}

/**
 * Starts tracing when a collector is named by OpenTelemetry's own variables; otherwise the SDK is not even loaded.
 * It must run before the MongoDB driver is imported, which it patches.
 */
export async function startTelemetry(serviceName: string): Promise<{ stop: () => Promise<void> }> {
  const { OTEL_EXPORTER_OTLP_ENDPOINT, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT, OTEL_SERVICE_NAME } = process.env;
  if (!OTEL_EXPORTER_OTLP_ENDPOINT && !OTEL_EXPORTER_OTLP_TRACES_ENDPOINT) return { stop: () => Promise.resolve() };
  const [{ NodeSDK }, { MongoDBInstrumentation }] = await Promise.all([
    import("@opentelemetry/sdk-node"),
    import("@opentelemetry/instrumentation-mongodb"),
  ]);
  const sdk = new NodeSDK({
    serviceName: OTEL_SERVICE_NAME ?? serviceName,
    // A statement would quote structures, or at best be a costly row of question marks.
    instrumentations: [new MongoDBInstrumentation({ dbStatementSerializer: () => "" })],
    metricReaders: [],
    logRecordProcessors: [],
  });
  sdk.start();
  return { stop: () => sdk.shutdown().catch(() => undefined) };
}

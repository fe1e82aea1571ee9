import { once } from "node:events";
import { createServer } from "node:http";
import type { ServiceName } from "@retort/contracts";
import { type Settings, SettingsError } from "./settings/settings.js";

type Labels = Record<string, string | number>;
export type Reading = [labels: Labels, value: number];

/** Every metric, with its help text and its labels besides `service`. */
const HISTOGRAMS = {
  retort_http_request_duration_seconds: ["Time until an answer begins", "method", "route", "status"],
  retort_search_duration_seconds: ["Time of a structure search", "type", "outcome"],
} as const;
const COUNTERS = {
  retort_import_rows_total: ["Import rows that were finished", "outcome"],
} as const;
const GAUGES = {
  retort_projection_lag_commits: ["Commits of a source that the service's read models do not show yet", "source"],
  retort_relay_backlog_commits: ["Stored commits that are not on their topic yet", "topic"],
  retort_parked_messages: ["Messages that could not be decoded, and that no operator has settled"],
  retort_import_rows_remaining: ["Rows of accepted imports that are not finished"],
  retort_transport_up: ["1 while Kafka takes messages"],
  retort_database_up: ["1 while MongoDB answers"],
} as const;
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

export interface Metrics {
  time: (name: keyof typeof HISTOGRAMS, labels: Labels, seconds: number) => void;
  count: (name: keyof typeof COUNTERS, labels: Labels, amount: number) => void;
  /** `read` is called at each scrape. While it fails, its values are absent. */
  gauge: (name: keyof typeof GAUGES, read: () => Reading[] | Promise<Reading[]>) => void;
}

/** The metrics of one process, which may hold several services. */
export interface MetricsServer {
  of: (service: ServiceName) => Metrics;
  stop: () => Promise<void>;
}

const ignore = (): void => undefined;
const OFF: MetricsServer = {
  of: () => ({ time: ignore, count: ignore, gauge: ignore }),
  stop: () => Promise.resolve(),
};

function define<Name extends string, Metric>(
  table: Record<Name, readonly [string, ...string[]]>,
  create: (options: { name: Name; help: string; labelNames: string[] }) => Metric,
): Record<Name, Metric> {
  const entries = (Object.keys(table) as Name[]).map((name) => {
    const [help, ...labels] = table[name];
    return [name, create({ name, help, labelNames: ["service", ...labels] })];
  });
  return Object.fromEntries(entries) as Record<Name, Metric>;
}

/** Metrics have a port of their own, so that they are never as public as the gateway. Without one, nothing is measured. */
export async function startMetrics({ metricsPort, host }: Settings, service?: ServiceName): Promise<MetricsServer> {
  if (metricsPort === undefined) return OFF;
  const { collectDefaultMetrics, Counter, Gauge, Histogram, register } = await import("prom-client");
  collectDefaultMetrics({ labels: { service: service ?? "all" }, eventLoopMonitoringPrecision: 100 });
  const readers = new Map<string, { name: string; service: ServiceName; read: Parameters<Metrics["gauge"]>[1] }>();
  const histograms = define(HISTOGRAMS, (options) => new Histogram({ ...options, buckets: BUCKETS }));
  const counters = define(COUNTERS, (options) => new Counter(options));
  define(
    GAUGES,
    (options) =>
      new Gauge({
        ...options,
        async collect() {
          const own = [...readers.values()].filter(({ name }) => name === options.name);
          const results = await Promise.allSettled(own.map(async ({ read }) => read()));
          this.reset();
          results.forEach((result, index) => {
            for (const [labels, value] of result.status === "fulfilled" ? result.value : [])
              this.set({ service: own[index]?.service, ...labels }, value);
          });
        },
      }),
  );

  const server = createServer(({ url }, response) => {
    if (url !== "/metrics") return void response.writeHead(404).end();
    register.metrics().then(
      (text) => response.writeHead(200, { "content-type": register.contentType }).end(text),
      () => response.writeHead(500).end(),
    );
  });
  await once(server.listen(metricsPort, host), "listening").catch(() => {
    throw new SettingsError(`Cannot listen on ${host}:${metricsPort}: choose another RETORT_METRICS_PORT.`);
  });
  return {
    of: (owner) => ({
      time: (name, labels, seconds) => histograms[name].observe({ service: owner, ...labels }, seconds),
      count: (name, labels, amount) => counters[name].inc({ service: owner, ...labels }, amount),
      gauge: (name, read) => void readers.set(`${name} ${owner}`, { name, service: owner, read }),
    }),
    async stop() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

import { type ServiceName, SERVICES } from "@retort/contracts";
import type { Transport } from "@retort/event-store";
import type { RunningService } from "@retort/service";
import { createLogger, readSettings, type Settings, startMetrics } from "@retort/service/process";
import { type Defer, LOAD_SERVICE } from "./services.js";

/** Runs all six services in this process, and gives the gateway's address when all are ready. */
export async function runInOneProcess(
  env: NodeJS.ProcessEnv,
  defer: Defer,
  { projectOnly = false } = {},
): Promise<string> {
  const settings = readSettings(env);
  const logger = createLogger(settings);
  const metrics = await startMetrics(settings);
  defer(metrics.stop);
  const inProcess = (await import("@retort/event-store")).createInProcessTransport();
  const mongo = (await import("@retort/service")).createMongoClient(settings);
  defer(() => mongo.close());

  async function launch(name: ServiceName, overrides: Partial<Settings>): Promise<RunningService> {
    const transport: Transport = settings.kafkaBrokers
      ? (await import("@retort/service/kafka")).openKafka(settings, logger)
      : inProcess;
    const { start } = await LOAD_SERVICE[name]();
    const own = { settings: { ...settings, ...overrides }, transport, metrics: metrics.of(name) };
    const service = await start({ ...own, logger, mongo, projectOnly });
    // A failed start is reported below, once every service has been launched.
    service.ready.catch(() => undefined);
    return { ...service, stop: () => service.stop().then(transport.close) };
  }

  const names = SERVICES.filter((name) => name !== "gateway");
  const behind = await Promise.all(names.map((name) => launch(name, { host: "127.0.0.1", port: 0 })));
  defer(() => Promise.all(behind.map(({ stop }) => stop())));
  const gateway = await launch("gateway", {
    serviceUrls: Object.fromEntries(names.map((name, index) => [name, [behind[index]?.url]])),
  });
  defer(gateway.stop);
  await Promise.all([gateway, ...behind].map(({ ready }) => ready));
  return gateway.url;
}

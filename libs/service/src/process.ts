// What it takes to be a process: settings, telemetry and signals. Nothing here may import the MongoDB driver (see telemetry.ts).
import type { ServiceName } from "@retort/contracts";
import closeWithGrace from "close-with-grace";
import { createLogger } from "./logger.js";
import { startMetrics } from "./metrics.js";
import type { StartService } from "./runtime.js";
import { readSettings, required, SettingsError } from "./settings/settings.js";
import { startTelemetry } from "./telemetry.js";

export * from "./settings/settings.js";
export { createLogger, startMetrics, startTelemetry };

const DRAIN_MS = 25_000;

/** Runs one service, over Kafka, until a signal ends it. Gives its address when it is ready. */
export async function runService(name: ServiceName, load: () => Promise<{ start: StartService }>): Promise<string> {
  try {
    const settings = readSettings(process.env);
    const logger = createLogger(settings);
    const telemetry = await startTelemetry(`retort-${name}`);
    const [{ start }, { openKafka }] = await Promise.all([load(), import("./kafka.js")]);
    required(settings, "mongodbUrl");
    const transport = openKafka(settings, logger);
    const metrics = await startMetrics(settings, name);
    const service = await start({ settings, logger, transport, metrics: metrics.of(name) });
    const closing = closeWithGrace({ delay: settings.drainDelayMs + DRAIN_MS, logger: false }, async ({ err }) => {
      if (err) logger.fatal({ err }, "Stopping after an error");
      else await service.drain(settings.drainDelayMs);
      await service.stop();
      await transport.close();
      await Promise.all([metrics.stop(), telemetry.stop()]);
    });
    // Under `retort start --kafka` the parent holds a channel, which closes however it ends.
    process.once("disconnect", closing.close);
    if (process.send && !process.connected) closing.close();
    await service.ready;
    process.send?.("ready");
    return service.url;
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    process.stderr.write(`${error.message}\n`);
    process.exit(1);
  }
}

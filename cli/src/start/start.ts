import { type ServiceName, SERVICES } from "@retort/contracts";
import { requireFreePort } from "@retort/local-infra";
import { readSettings, required, runService, startTelemetry } from "@retort/service/process";
import { loadDemo } from "../client/demo.js";
import { createHubClient } from "../client/hub-client.js";
import { openDataFolder } from "./data-folder.js";
import { greeting } from "./greeting.js";
import { startLocalServers } from "./local-servers.js";
import { runInOneProcess } from "./one-process.js";
import { type Defer, LOAD_SERVICE } from "./services.js";
import { runInSixProcesses } from "./six-processes.js";

const STOP_MS = 30_000;

/** Undoes what was started, last first, and exits. Under npm one Ctrl-C arrives twice, so repeats are ignored. */
function createShutdown(): { defer: Defer; shutDown: (code: number) => Promise<void> } {
  const undos: (() => Promise<unknown>)[] = [];
  let stopping: Promise<void> | undefined;
  async function undoAll(code: number): Promise<void> {
    setTimeout(() => process.exit(1), STOP_MS).unref();
    for (let undo = undos.pop(); undo; undo = undos.pop()) await undo().catch(console.error);
    process.exit(code);
  }
  const shutDown = (code: number): Promise<void> => (stopping ??= undoAll(code));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => void shutDown(0));
  return { defer: (undo) => void undos.push(undo), shutDown };
}

async function startHub(kafka: boolean): Promise<void> {
  const settings = readSettings(process.env);
  const folder = await openDataFolder(settings);
  await requireFreePort(settings.port, settings.host, "RETORT_PORT");
  const { defer, shutDown } = createShutdown();
  const onLost = (message: string): void => {
    console.error(message);
    void shutDown(1);
  };
  if (!kafka) defer((await startTelemetry("retort")).stop);
  const [servers] = await Promise.all([
    startLocalServers({ settings, folder, kafka, defer, onLost }),
    // The code loads while the database starts.
    kafka || Promise.all(SERVICES.map((name) => LOAD_SERVICE[name]())),
  ]);
  const { serviceSecret, adminApiKey, adminPassword } = folder.secrets;
  const env = {
    RETORT_LOG_LEVEL: "warn",
    ...process.env,
    ...servers,
    ...{
      RETORT_SERVICE_SECRET: serviceSecret,
      RETORT_ADMIN_API_KEY: adminApiKey,
      RETORT_ADMIN_PASSWORD: adminPassword,
    },
  };
  const url = await (kafka ? runInSixProcesses : runInOneProcess)(env, defer);
  const underNpmStart = process.env["npm_lifecycle_event"] === "start";
  const demo = process.env["RETORT_DEMO"] ? settings.demo : underNpmStart;
  if (demo && adminApiKey) await loadDemo(createHubClient(url, adminApiKey));
  await folder.remember({ url, servers });
  console.log(greeting(url, folder, settings));
}

export async function start({ kafka = false, service }: { kafka?: boolean; service?: ServiceName }): Promise<void> {
  if (!service) return startHub(kafka);
  const url = await runService(service, LOAD_SERVICE[service]);
  const settings = readSettings(process.env);
  if (service === "gateway" && settings.demo) await loadDemo(createHubClient(url, required(settings, "adminApiKey")));
}

import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { type ServiceName, SERVICES } from "@retort/contracts";
import { freePort, SetupError } from "@retort/local-infra";
import { readSettings, serviceUrlVariable } from "@retort/service/process";
import type { Defer } from "./services.js";

const RESTART_MS = 1000;

/** Keeps one service running in a process of its own, as an orchestrator would. */
function supervise(name: ServiceName, env: NodeJS.ProcessEnv): { ready: Promise<void>; stop: () => Promise<void> } {
  const main = createRequire(import.meta.url).resolve(`@retort/${name}/main`);
  let child: ChildProcess | undefined;
  let restart: NodeJS.Timeout | undefined;
  let state: "starting" | "running" | "stopping" = "starting";

  const ready = new Promise<void>((resolve, reject) => {
    function launch(): void {
      // Its own process group: on Ctrl-C the gateway must drain before the services behind it stop.
      child = fork(main, {
        env,
        detached: process.platform !== "win32",
        stdio: ["ignore", "inherit", "inherit", "ipc"],
      });
      child.once("message", () => {
        if (state === "starting") state = "running";
        resolve();
      });
      child.once("exit", () => {
        child = undefined;
        if (state === "starting") reject(new SetupError(`The ${name} service did not start.`));
        if (state !== "running") return;
        console.error(`The ${name} service ended, and is being started again.`);
        restart = setTimeout(launch, RESTART_MS);
      });
    }
    launch();
  });

  return {
    ready,
    async stop() {
      state = "stopping";
      clearTimeout(restart);
      if (child?.kill("SIGTERM")) await once(child, "exit");
    },
  };
}

/** Runs each service from its own entry point, and gives the gateway's address when all are ready. */
export async function runInSixProcesses(env: NodeJS.ProcessEnv, defer: Defer): Promise<string> {
  const { host, port: wanted, metricsPort } = readSettings(env);
  const envOf = (name: ServiceName): NodeJS.ProcessEnv => ({
    ...env,
    RETORT_METRICS_PORT: metricsPort ? String(metricsPort + SERVICES.indexOf(name)) : undefined,
  });
  const port = wanted || (await freePort());
  const names = SERVICES.filter((name) => name !== "gateway");
  const ports = await Promise.all(names.map(freePort));
  const behind = names.map((name, index) =>
    supervise(name, { ...envOf(name), RETORT_HOST: "127.0.0.1", RETORT_PORT: String(ports[index]) }),
  );
  defer(() => Promise.all(behind.map(({ stop }) => stop())));
  const urls = Object.fromEntries(
    names.map((name, index) => [serviceUrlVariable(name), `http://127.0.0.1:${ports[index] ?? 0}`]),
  );
  const gateway = supervise("gateway", { ...envOf("gateway"), ...urls, RETORT_PORT: String(port) });
  defer(gateway.stop);
  await Promise.all([gateway, ...behind].map(({ ready }) => ready));
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}

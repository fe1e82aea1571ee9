import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { freePort } from "@retort/local-infra";
import type { Json } from "../support/client.js";
import type { Image } from "./image.js";
import { environmentOf, named, ofKind, type Secrets, selects } from "./manifests.js";

interface ClusterOptions {
  objects: Json[];
  image: Image;
  secrets: Secrets;
  /** Holds the pods' volumes, and is their home and temporary folder. */
  folder: string;
}

export interface Pod {
  name: string;
  template: Json;
  /** The loopback port that stands for each named port of the container. */
  ports: Record<string, number>;
  ready: boolean;
  output: string;
  /** The status that a probe of the manifest gets, or 0 for no answer. */
  probe: (kind: string) => Promise<number>;
  metrics: () => Promise<string>;
  /** Runs a command, as `kubectl exec` does. */
  exec: (program: string, ...args: string[]) => Promise<{ stdout: string; stderr: string }>;
  stop: (signal: NodeJS.Signals) => Promise<unknown[]>;
}

export type Cluster = Awaited<ReturnType<typeof createCluster>>;

const PROBE_MS = 250;

/** A Service as kube-proxy keeps it: a new connection goes to a ready pod, and an open one stays where it is. */
async function openService({ metadata, spec }: Json, pods: Set<Pod>) {
  const [{ port, targetPort }] = spec.ports;
  let turn = 0;
  const server = createServer({ noDelay: true }, (incoming) => {
    const endpoints = [...pods].filter((pod) => pod.ready && selects(spec.selector, pod.template));
    if (endpoints.length === 0) return void incoming.resetAndDestroy();
    const { ports } = endpoints[turn++ % endpoints.length];
    pipeline(incoming, connect({ host: "127.0.0.1", port: ports[targetPort], noDelay: true }), incoming, () => null);
  });
  const local = await freePort();
  await once(server.listen(local, "127.0.0.1"), "listening");
  return { server, inCluster: `http://${metadata.name}:${port}`, url: `http://127.0.0.1:${local}` };
}

/** Runs the Deployments of some manifests as processes on loopback. Only ports, hosts and mount points are changed. */
export async function createCluster({ objects, image, secrets, folder }: ClusterOptions) {
  const pods = new Set<Pod>();
  const services = await Promise.all(ofKind(objects, "Service").map((service) => openService(service, pods)));
  const urlOf = (address: string) => services.find(({ inCluster }) => inCluster === address)?.url;
  const mounts = new Set<string>();

  for (const { spec } of ofKind(objects, "Deployment").map(({ spec }) => spec.template)) {
    for (const { name, mountPath } of spec.containers[0].volumeMounts) {
      mounts.add(mountPath);
      mkdirSync(join(folder, mountPath), { recursive: true });
      const { secret } = spec.volumes.find((volume) => volume.name === name);
      for (const [key, text] of Object.entries(secret ? secrets[secret.secretName] : {})) {
        writeFileSync(join(folder, mountPath, key), text);
      }
    }
  }

  async function startPod(name: string, overrides: Record<string, string> = {}) {
    const { template } = named(objects, "Deployment", `retort-${name}`).spec;
    const [container] = template.spec.containers;
    const env = environmentOf(container, objects, secrets);
    for (const [variable, value] of Object.entries(env)) {
      const isMounted = [...mounts].some((path) => value.startsWith(`${path}/`));
      env[variable] = isMounted ? join(folder, value) : (urlOf(value) ?? value);
    }
    const ports: Record<string, number> = {};
    for (const { name, containerPort } of container.ports) {
      ports[name] = await freePort();
      for (const variable in env) if (env[variable] === String(containerPort)) env[variable] = String(ports[name]);
    }
    Object.assign(env, { ...image.env, ...env, RETORT_HOST: "127.0.0.1", HOME: folder, TMPDIR: folder, ...overrides });

    const [program, ...args] = [...(container.command ?? image.entrypoint), ...container.args];
    const child = spawn(program, args, { cwd: image.workdir, env, stdio: ["ignore", "pipe", "pipe"] });
    const get = (port: string, path: string) => fetch(`http://127.0.0.1:${ports[port]}${path}`);
    const closed = once(child, "close").finally(() => pods.delete(pod));
    const pod: Pod = {
      ...{ name, template, ports, ready: false, output: "" },
      probe: (kind) =>
        get(container[kind].httpGet.port, container[kind].httpGet.path)
          .then(async (response) => (await response.text(), response.status))
          .catch(() => 0),
      metrics: async () => (await get("metrics", "/metrics")).text(),
      exec: (command, ...rest) => promisify(execFile)(command, rest, { cwd: image.workdir, env }),
      stop: (signal) => (child.kill(signal), closed),
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (pod.output += data));
    pods.add(pod);
    void (async () => {
      for (; pods.has(pod); await sleep(PROBE_MS)) pod.ready = (await pod.probe("readinessProbe")) === 200;
    })();
    return pod;
  }

  return {
    startPod,
    urlOf,
    async stop() {
      await Promise.all([...pods].map((pod) => pod.stop("SIGKILL")));
      for (const { server } of services) server.close();
    },
  };
}

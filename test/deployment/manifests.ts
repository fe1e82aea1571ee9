import type { Json } from "../support/client.js";
import { parseObjects, read } from "./tools.js";

export type Secrets = Record<string, Record<string, string>>;

export function readPlainManifests() {
  const [{ resources }] = parseObjects(read("k8s/kustomization.yaml"));
  return resources.flatMap((file) => parseObjects(read(`k8s/${file}`))) as Json[];
}

export const ofKind = (objects: Json[], kind: string) => objects.filter((object) => object.kind === kind);

export function named(objects: Json[], kind: string, name: string) {
  const found = ofKind(objects, kind).find(({ metadata }) => metadata.name === name);
  if (!found) throw new Error(`There is no ${kind} ${name}.`);
  return found;
}

export function selects(matchLabels: Record<string, string>, { metadata }: Json) {
  return Object.entries(matchLabels).every(([name, value]) => metadata.labels[name] === value);
}

function resolve({ secretKeyRef, resourceFieldRef }: Json, container: Json, secrets: Secrets) {
  if (resourceFieldRef) {
    const [side, resource] = resourceFieldRef.resource.split(".");
    const amount = String(container.resources[side][resource]);
    return String(Math.ceil(parseFloat(amount) / (amount.endsWith("m") ? 1000 : 1) / resourceFieldRef.divisor));
  }
  const value = secrets[secretKeyRef.name]?.[secretKeyRef.key];
  if (value === undefined && !secretKeyRef.optional) throw new Error(`No Secret has ${secretKeyRef.key}.`);
  return value;
}

/** A container's environment, as a kubelet makes it. */
export function environmentOf(container: Json, objects: Json[], secrets: Secrets) {
  const maps = (container.envFrom ?? []).map(({ configMapRef }) => named(objects, "ConfigMap", configMapRef.name).data);
  const env: Record<string, string> = Object.assign({}, ...maps);
  for (const { name, value, valueFrom } of container.env) {
    const text = valueFrom
      ? resolve(valueFrom, container, secrets)
      : value.replaceAll(/\$\((\w+)\)/g, (reference, earlier) => env[earlier] ?? reference);
    if (text !== undefined) env[name] = text;
  }
  return env;
}

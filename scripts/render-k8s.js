// `npm run k8s`: renders the Helm chart into the folder that it is given, as plain manifests with a kustomization.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { parseAllDocuments, stringify } from "yaml";

const HEADER = "# `npm run k8s` renders this from deploy/helm. Change it there, or in an overlay of your own.\n";
const [, , folder] = process.argv;
if (!folder) throw new Error("Name the folder to render into.");

const rendered = execFileSync("helm", ["template", "retort", "retort", "--values", "k8s-values.yaml"], {
  cwd: fileURLToPath(new URL("../deploy/helm", import.meta.url)),
  encoding: "utf8",
});

/** @type {Map<string, object[]>} */
const files = new Map();
for (const object of parseAllDocuments(rendered).map((document) => document.toJS())) {
  const name = `${object.metadata.labels["app.kubernetes.io/component"] ?? "shared"}.yaml`;
  files.set(name, [...(files.get(name) ?? []), object]);
}
const resources = [...files.keys()].sort();
files.set("kustomization.yaml", [{ apiVersion: "kustomize.config.k8s.io/v1beta1", kind: "Kustomization", resources }]);

mkdirSync(folder, { recursive: true });
for (const old of readdirSync(folder)) if (old.endsWith(".yaml")) rmSync(join(folder, old));
const style = { ...(await resolveConfig(fileURLToPath(import.meta.url))), parser: "yaml" };
for (const [name, objects] of files) {
  // Kubernetes reads YAML 1.1, in which more words than true and false need quotes.
  const text = objects.map((object) => stringify(object, { version: "1.1" })).join("---\n");
  writeFileSync(join(folder, name), await format(HEADER + text, style));
}

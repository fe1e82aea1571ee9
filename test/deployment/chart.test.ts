import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { allRoutes, bodyLimit, SERVICES } from "@retort/contracts";
import { KAFKA_VERSION } from "@retort/local-infra";
import { ALL_SETTINGS, readSettings } from "@retort/service/process";
import { stringify } from "yaml";
import { environmentOf, named, ofKind, readPlainManifests, selects } from "./manifests.js";
import { describeWithTools, parseObjects, read, ROOT, run, useScratch } from "./tools.js";

const CHART = "deploy/helm/retort";
const scratch = useScratch();
const least = { image: { repository: "example.com/retort" }, existingSecret: "keys" };
const production = { ...least, kafka: { brokers: ["a:9093", "b:9093"] } };
const evaluation = { ...parseObjects(read(`${CHART}/values-evaluation.yaml`))[0], ...least };
const everything = {
  ...least,
  image: { repository: "example.com/retort", tag: "7", pullSecrets: ["registry"] },
  mongodb: { caSecret: "mongodb-ca" },
  kafka: {
    brokers: ["a:9093"],
    tls: { enabled: true, caSecret: "cluster-ca", clientSecret: "user" },
    sasl: { mechanism: "scram-sha-256", username: "007" },
  },
  env: {
    RETORT_LIMIT_IMPORT_BYTES: 300_000_000,
    RETORT_KAFKA_PASSWORD: { valueFrom: { secretKeyRef: { name: "user", key: "password" } } },
  },
  defaults: { nodeSelector: { pool: "apps" }, tolerations: [{ operator: "Exists" }], podLabels: { team: "chem" } },
  services: {
    compound: { autoscaling: { enabled: true, maxReplicas: 9 }, env: { RETORT_THREADS: 8 } },
    import: { replicas: 0, disruptionBudget: { enabled: false } },
  },
  ingress: { enabled: true, host: "hub.example.com", className: "nginx", tlsSecret: "hub" },
  networkPolicy: { gatewayFrom: [{ ipBlock: { cidr: "192.0.2.0/24" } }] },
  prometheusOperator: { enabled: true, labels: { release: "prometheus" } },
  otlpEndpoint: "http://collector:4318",
};
const profiles = Object.entries({ production, evaluation, everything });
const secrets = {
  user: { password: "from another Secret" },
  keys: {
    RETORT_SERVICE_SECRET: "s".repeat(32),
    RETORT_ADMIN_PASSWORD: "p".repeat(8),
    RETORT_MONGODB_URL: "mongodb://db",
    MONGODB_PASSWORD: "abc",
  },
};

const helm = (values, ...args) => run("helm", [...args, CHART, "--values", "-"], { input: stringify(values) });
const render = (values) => parseObjects(helm(values, "template", "--namespace", "lab", "hub"));
const podOf = (objects, name) => named(objects, "Deployment", `hub-retort-${name}`).spec.template;
const envOf = (objects, name) => environmentOf(podOf(objects, name).spec.containers[0], objects, secrets);

test("the chart has the version of the package, and its trial the Kafka that is tested", () => {
  const { version } = JSON.parse(read("package.json"));
  expect(parseObjects(read(`${CHART}/Chart.yaml`))).toMatchObject([{ version, appVersion: version }]);
  expect(read(`${CHART}/values.yaml`)).toContain(`apache/kafka:${KAFKA_VERSION}\n`);
});

test("only the gateway's pods may reach a service, and only they get the keys of admin", () => {
  const objects = readPlainManifests();
  const pods = SERVICES.map((name) => ({ name, ...named(objects, "Deployment", `retort-${name}`).spec.template }));
  for (const pod of pods.filter(({ name }) => name !== "gateway")) {
    const [{ ports, env }] = pod.spec.containers;
    const { containerPort } = ports.find(({ name }) => name === "http");
    const peers = ofKind(objects, "NetworkPolicy")
      .filter(({ spec }) => selects(spec.podSelector.matchLabels, pod))
      .flatMap(({ spec }) => spec.ingress)
      .filter((rule) => rule.ports.some(({ port }) => port === containerPort))
      .flatMap(({ from }) => from);
    const admitted = pods.filter((other) => peers.some(({ podSelector }) => selects(podSelector.matchLabels, other)));
    expect([peers.length, admitted.map(({ name }) => name)]).toEqual([1, ["gateway"]]);
    expect(env.filter(({ name }) => /ADMIN|AUTH/.test(name))).toEqual([]);
  }
});

describeWithTools("the Helm chart", ["helm"], () => {
  test("k8s/ is what `npm run k8s` renders", () => {
    const folder = join(scratch, "k8s");
    run(process.execPath, ["scripts/render-k8s.js", folder]);
    const files = (path) => readdirSync(path).map((name) => [name, readFileSync(join(path, name), "utf8")]);
    expect(files(join(ROOT, "k8s"))).toEqual(files(folder));
  });

  test.each(profiles)("passes helm lint, and sets only what Retort reads: %s", (_name, values) => {
    writeFileSync(join(scratch, "values.yaml"), stringify(values));
    expect(run("helm", ["lint", "--strict", CHART, "--values", join(scratch, "values.yaml")])).toContain("0 chart(s)");
    const objects = render(values);
    const variables = SERVICES.flatMap((name) => Object.keys(envOf(objects, name)));
    const known = ALL_SETTINGS.map(({ variable }) => variable);
    expect(variables.filter((name) => name.startsWith("RETORT_") && !known.includes(name))).toEqual([]);
  });

  test.each([
    [{}, /Set existingSecret .*\nSet image.repository .*\nSet kafka.brokers /],
    [{ ...production, ingress: { enabled: true } }, "Set ingress.host"],
    [{ ...least, kafka: { brokers: ["a:1"], sasl: { mechanism: "plain" } } }, "Set kafka.sasl.username"],
    [{ ...least, kafka: { brokers: ["a:1"], sasl: { username: "u" } } }, "Set kafka.sasl.mechanism"],
    [{ ...least, kafka: { brokers: ["a:1"], tls: { caSecret: "ca" } } }, "Set kafka.tls.enabled"],
    [{ ...evaluation, ...production }, "brings its own Kafka"],
    [{ ...production, defaults: { autoscaling: { enabled: true, minReplicas: 7 } } }, "autoscaling.maxReplicas"],
    [{ ...least, kafka: { brokers: ["no-port"] } }, /kafka.brokers.0/],
    [{ ...production, services: { compound: { replica: 3 } } }, /services.compound.*replica/],
    [{ ...production, services: { compounds: {} } }, /services.*compounds/],
    [{ ...production, ingres: {} }, "ingres"],
  ])("refuses wrong values with what to set: %#", (values, message) => {
    expect(() => render(values)).toThrow(message);
  });

  test("a service's values lie over the defaults, and variables over the chart's own", () => {
    const objects = render(everything);
    const replicas = (name) => named(objects, "Deployment", `hub-retort-${name}`).spec.replicas;
    expect(["tagging", "import", "compound"].map(replicas)).toEqual([2, 0, undefined]);
    expect(ofKind(objects, "HorizontalPodAutoscaler")).toMatchObject([
      { spec: { scaleTargetRef: { name: "hub-retort-compound" }, minReplicas: 2, maxReplicas: 9 } },
    ]);
    expect(ofKind(objects, "PodDisruptionBudget")).toHaveLength(5);
    expect(podOf(objects, "tagging")).toMatchObject({
      metadata: { labels: { team: "chem" } },
      spec: { nodeSelector: { pool: "apps" }, containers: [{ image: "example.com/retort:7" }] },
    });
    expect(envOf(objects, "compound").RETORT_THREADS).toBe("8");
    expect(envOf(objects, "gateway")).toMatchObject({
      RETORT_THREADS: "1",
      RETORT_LIMIT_IMPORT_BYTES: "300000000",
      RETORT_KAFKA_USERNAME: "007",
      RETORT_KAFKA_PASSWORD: "from another Secret",
      RETORT_KAFKA_KEY_FILE: "/etc/retort/kafka-client/tls.key",
      RETORT_PUBLIC_URL: "https://hub.example.com",
      RETORT_COMPOUND_URL: "http://hub-retort-compound:8888",
    });
  });

  test("a changed setting replaces the pods", () => {
    const annotations = (values) => podOf(render(values), "tagging").metadata.annotations;
    expect(annotations({ ...production, otlpEndpoint: "http://collector:4318" })).not.toEqual(annotations(production));
  });

  test.each([{}, { RETORT_LIMIT_IMPORT_BYTES: 300_000_000 }, { RETORT_LIMIT_FILE_BYTES: "500000000" }])(
    "the Ingress lets the largest body through: %j",
    (env) => {
      const objects = render({ ...production, ingress: everything.ingress, env });
      const { limits } = readSettings(envOf(objects, "gateway"));
      const size = ofKind(objects, "Ingress")[0].metadata.annotations["nginx.ingress.kubernetes.io/proxy-body-size"];
      const largest = Math.max(...allRoutes.map((route) => bodyLimit(route, limits).bytes));
      expect(Number(/^(\d+)m$/.exec(size)[1]) * 2 ** 20).toBeGreaterThanOrEqual(largest);
    },
  );

  test("the evaluation profile points the services at its own servers", () => {
    const objects = render(evaluation);
    const server = (name) => named(objects, "StatefulSet", `hub-retort-${name}`).spec.template.spec.containers[0];
    expect(readSettings(envOf(objects, "import"))).toMatchObject({
      mongodbUrl: "mongodb://retort:abc@hub-retort-mongodb:27017/?authSource=admin",
      kafkaBrokers: ["hub-retort-kafka:9092"],
      replicationFactor: 1,
    });
    expect(environmentOf(server("mongodb"), objects, secrets)).toEqual({
      MONGO_INITDB_ROOT_USERNAME: "retort",
      MONGO_INITDB_ROOT_PASSWORD: "abc",
    });
    expect(environmentOf(server("kafka"), objects, secrets)).toMatchObject({
      KAFKA_ADVERTISED_LISTENERS: "PLAINTEXT://hub-retort-kafka:9092",
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false",
    });
    expect(ofKind(objects, "PodDisruptionBudget")).toEqual([]);
  });

  test("the PrometheusRule has every alert, for the job that the PodMonitor names", () => {
    const objects = render(everything);
    const [{ replacement }] = ofKind(objects, "PodMonitor")[0].spec.podMetricsEndpoints[0].relabelings;
    expect(replacement).toBe("lab/hub-retort");
    const [rules] = parseObjects(read(`${CHART}/files/alerts.yaml`).replaceAll('job="retort"', `job="${replacement}"`));
    expect(ofKind(objects, "PrometheusRule")).toMatchObject([
      { metadata: { labels: { release: "prometheus" } }, spec: rules },
    ]);
  });
});

describeWithTools("what the chart renders", ["helm", "kubernetes-validate"], () => {
  test.each(["1.30", "1.37"])("fits the schemas of Kubernetes %s", (version) => {
    // The Prometheus Operator's kinds are not among those schemas.
    const objects = [evaluation, everything].flatMap(render).filter(({ apiVersion }) => !apiVersion.includes("coreos"));
    objects.push(...readPlainManifests());
    const file = join(scratch, "all.yaml");
    writeFileSync(file, objects.map((object) => stringify(object, { version: "1.1" })).join("---\n"));
    const report = run("kubernetes-validate", ["--strict", "--kubernetes-version", version, file]);
    expect(report.match(/ passed for /g)).toHaveLength(objects.length);
  });
});

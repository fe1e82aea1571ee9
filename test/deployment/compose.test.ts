import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { SERVICES } from "@retort/contracts";
import { KAFKA_VERSION } from "@retort/local-infra";
import { ALL_SETTINGS, readSettings } from "@retort/service/process";
import { describeWithTools, parseObjects, read, run, useScratch } from "./tools.js";

const scratch = useScratch();
const secrets = {
  RETORT_SERVICE_SECRET: "s".repeat(32),
  RETORT_ADMIN_PASSWORD: "p".repeat(8),
  MONGODB_PASSWORD: "abc",
};

/** `config` reads the file and needs no engine. */
function resolve(variables) {
  const file = join(scratch, "env");
  const lines = Object.entries(variables).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(file, lines.join(""));
  const args = ["--env-file", file, "--profile", "observability", "config"];
  return parseObjects(run("docker-compose", args, { env: { PATH: process.env.PATH, HOME: scratch } }))[0].services;
}

describeWithTools("the Dockerfile", ["hadolint"], () => {
  test("passes hadolint", () => expect(run("hadolint", ["deploy/Dockerfile"])).toBe(""));
});

describeWithTools("docker-compose.yml", ["docker-compose"], () => {
  test.each(Object.keys(secrets))("has no default for %s", (name) => {
    expect(() => resolve({ ...secrets, [name]: "" })).toThrow("set it in .env");
  });

  test("gives each service its command and valid settings, and Prometheus their addresses", () => {
    const services = resolve(secrets);
    const known = ["OTEL_EXPORTER_OTLP_ENDPOINT", ...ALL_SETTINGS.map(({ variable }) => variable)];
    for (const name of SERVICES) {
      const { command, environment } = services[name];
      expect(command).toEqual(["start", "--service", name]);
      expect(known).toEqual(expect.arrayContaining(Object.keys(environment)));
      expect(readSettings(environment)).toMatchObject({
        serviceSecret: secrets.RETORT_SERVICE_SECRET,
        mongodbUrl: "mongodb://retort:abc@mongodb:27017/?authSource=admin",
        kafkaBrokers: ["kafka:9092"],
      });
    }
    const { serviceUrls, port } = readSettings(services.gateway.environment);
    const behind = SERVICES.filter((name) => name !== "gateway");
    expect(serviceUrls).toEqual(Object.fromEntries(behind.map((name) => [name, [`http://${name}:${port}`]])));
    expect([...behind, "kafka", "mongodb"].flatMap((name) => services[name].ports ?? [])).toEqual([]);
    expect(services.kafka.image).toBe(`apache/kafka:${KAFKA_VERSION}`);

    const [{ targets }] = parseObjects(read("deploy/compose/prometheus.yaml"))[0].scrape_configs[0].static_configs;
    const metrics = SERVICES.map((name) => `${name}:${services[name].environment.RETORT_METRICS_PORT}`);
    expect(targets.sort()).toEqual(metrics.sort());
  });
});

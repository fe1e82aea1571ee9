import { execFile } from "node:child_process";
import { freePort, KAFKA_VERSION, singleNodeSettings } from "@retort/local-infra";

export function dockerAnswers(): Promise<boolean> {
  return new Promise((resolve) => execFile("docker", ["info"], { timeout: 10_000 }, (error) => resolve(!error)));
}

export async function startContainers(): Promise<{ mongoUrl: string; broker: string; stop: () => Promise<unknown> }> {
  const { GenericContainer, Wait } = await import("testcontainers");
  // A broker tells clients its address, so the port outside the container must be known before it starts.
  const port = await freePort();
  const settings: Record<string, string | number> = {
    ...singleNodeSettings(9093),
    listeners: `PLAINTEXT://:${port},CONTROLLER://:9093`,
    "advertised.listeners": `PLAINTEXT://127.0.0.1:${port}`,
  };
  const environment = Object.entries(settings).map(([name, value]): [string, string] => [
    `KAFKA_${name.toUpperCase().replaceAll(".", "_")}`,
    String(value),
  ]);
  const [mongo, kafka] = await Promise.all([
    new GenericContainer("mongo:6.0").withExposedPorts(27017).start(),
    new GenericContainer(`apache/kafka:${KAFKA_VERSION}`)
      .withExposedPorts({ container: port, host: port })
      .withEnvironment(Object.fromEntries(environment))
      .withWaitStrategy(Wait.forLogMessage(/Kafka Server started/))
      .start(),
  ]);
  return {
    mongoUrl: `mongodb://${mongo.getHost()}:${mongo.getMappedPort(27017)}`,
    broker: `127.0.0.1:${port}`,
    stop: () => Promise.all([mongo.stop(), kafka.stop()]),
  };
}

import { join } from "node:path";
import { type ServerProcess, startKafka, startMongod } from "@retort/local-infra";
import type { Settings } from "@retort/service/process";
import type { DataFolder } from "./data-folder.js";
import type { Defer } from "./services.js";

interface Wanted {
  settings: Settings;
  folder: DataFolder;
  kafka: boolean;
  defer: Defer;
  /** A server ended although nobody stopped it. */
  onLost: (message: string) => void;
}

/** Starts the servers that the settings do not name, and gives the variables that point to them. */
export async function startLocalServers({
  settings,
  folder,
  kafka,
  defer,
  onLost,
}: Wanted): Promise<NodeJS.ProcessEnv> {
  const progress = (message: string): void => console.error(message);

  function watch<Server extends ServerProcess>(name: string, server: Server): Server {
    let stopping = false;
    void server.exited.then(
      () => stopping || onLost(`The local ${name} ended; see ${join(folder.path, name, "server.log")}.`),
    );
    defer(() => {
      stopping = true;
      return server.stop();
    });
    return server;
  }

  const password = folder.secrets.mongodbPassword;
  const [mongod, broker] = await Promise.all([
    settings.mongodbUrl
      ? undefined
      : startMongod({ folder: join(folder.path, "mongodb"), password, progress }).then((server) =>
          watch("mongodb", server),
        ),
    kafka && !settings.kafkaBrokers
      ? startKafka({ folder: join(folder.path, "kafka"), port: settings.kafkaPort, progress }).then((server) =>
          watch("kafka", server),
        )
      : undefined,
  ]);
  return { ...(mongod && { RETORT_MONGODB_URL: mongod.url }), ...(broker && { RETORT_KAFKA_BROKERS: broker.broker }) };
}

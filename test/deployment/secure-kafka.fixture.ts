import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort, startKafka } from "@retort/local-infra";
import { eventually } from "@retort/testing";
import kafkajs from "kafkajs";
import { run } from "./tools.js";

const USER = "retort";
const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

/** All that docs/deployment.md says the user must be allowed, on names that begin with the prefix. */
const GRANTS = { TOPIC: ["CREATE", "READ", "WRITE"], GROUP: ["READ"] };

function issue(folder: string, name: string, ...args: string[]) {
  const [key, cert] = [join(folder, `${name}.key`), join(folder, `${name}.crt`)];
  const newKey = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", key];
  run("openssl", ["req", "-x509", "-days", "2", "-subj", `/CN=${name}`, ...newKey, "-out", cert, ...args]);
  return { key, cert };
}

async function grant(broker: string, topicPrefix: string) {
  const admin = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING }).admin();
  const acl = Object.entries(GRANTS).flatMap(([type, operations]) =>
    operations.map((operation) => ({
      principal: `User:${USER}`,
      host: "*",
      permissionType: AclPermissionTypes.ALLOW,
      operation: AclOperationTypes[operation],
      resourceType: AclResourceTypes[type],
      resourcePatternType: ResourcePatternTypes.PREFIXED,
      resourceName: `${topicPrefix}.`,
    })),
  );
  await eventually(() => admin.connect().then(() => admin.createAcls({ acl }))).finally(() => admin.disconnect());
}

/**
 * A Kafka with ACLs, whose addresses and credentials are known before it starts. `scram` takes TLS and SASL/SCRAM, and
 * `mutual` a client certificate.
 */
export async function planSecureKafka(folder: string, topicPrefix: string) {
  mkdirSync(folder);
  const authority = issue(folder, "authority");
  const signed = ["-CA", authority.cert, "-CAkey", authority.key, "-addext", "basicConstraints=CA:FALSE"];
  const server = issue(folder, "broker", ...signed, "-addext", "subjectAltName=IP:127.0.0.1");
  const keyStore = join(folder, "broker.pem");
  writeFileSync(keyStore, Buffer.concat([readFileSync(server.key), readFileSync(server.cert)]));
  const [scram, mutual] = [`127.0.0.1:${await freePort()}`, `127.0.0.1:${await freePort()}`];
  const password = randomBytes(16).toString("hex");
  const login = "org.apache.kafka.common.security.scram.ScramLoginModule required;";
  const extra = {
    listeners: [`SASL_SSL://${scram}`, `SSL://${mutual}`],
    formatArgs: [256, 512].flatMap((bits) => ["--add-scram", `SCRAM-SHA-${bits}=[name=${USER},password=${password}]`]),
    settings: {
      "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL,SSL:SSL",
      "ssl.keystore.type": "PEM",
      "ssl.keystore.location": keyStore,
      "ssl.truststore.type": "PEM",
      "ssl.truststore.location": authority.cert,
      "listener.name.ssl.ssl.client.auth": "required",
      "ssl.principal.mapping.rules": "RULE:^CN=(.*)$/$1/",
      "sasl.enabled.mechanisms": "SCRAM-SHA-256,SCRAM-SHA-512",
      "listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config": login,
      "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config": login,
      "authorizer.class.name": "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
      // The plain listener, which no service is told of.
      "super.users": "User:ANONYMOUS",
    },
  };
  let stop = () => Promise.resolve();
  return {
    ...{ scram, mutual, password, authority },
    client: issue(folder, USER, ...signed),
    stranger: issue(folder, "stranger"),
    stop: () => stop(),
    async start() {
      const kafka = await startKafka({ folder, port: await freePort(), progress: console.log, extra });
      stop = kafka.stop;
      await grant(kafka.broker, topicPrefix);
    },
  };
}

import { type LimitName, LIMITS, type Limits, type ServiceName, SERVICES } from "@retort/contracts";
import { parseAuthDomains } from "./auth-domains.js";
import {
  anyText,
  flag,
  listOf,
  matching,
  oneOf,
  origin,
  type Parser,
  pemFile,
  secret,
  SettingsError,
  webAddress,
  wholeNumber,
} from "./parsers.js";

export { type AuthDomain } from "./auth-domains.js";
export { SettingsError };

interface Setting<Value> {
  variable: string;
  meaning: string;
  byDefault: string | undefined;
  parse: Parser<Value>;
}

function setting<Value>(variable: string, byDefault: string, parse: Parser<Value>, meaning: string): Setting<Value> {
  return { variable, byDefault, parse, meaning };
}

function optional<Value>(variable: string, parse: Parser<Value>, meaning: string): Setting<Value | undefined> {
  return { variable, byDefault: undefined, parse, meaning };
}

const prefix = matching(/^[a-z0-9][\w-]{0,39}$/i, "up to 40 letters, digits, dashes and underscores");

/** Every setting. The table in the docs is made from this one. */
const SETTINGS = {
  port: setting("RETORT_PORT", "8888", wholeNumber(0, 65_535), "Where the gateway, or a service run alone, listens"),
  host: setting("RETORT_HOST", "127.0.0.1", anyText, "The address it listens on"),
  publicUrl: optional("RETORT_PUBLIC_URL", origin, "The address that browsers use, when a proxy stands before the hub"),
  proxyHops: setting("RETORT_PROXY_HOPS", "0", wholeNumber(0, 10), "How many proxies' `X-Forwarded-For` to believe"),
  dataDir: setting("RETORT_DATA_DIR", ".retort", anyText, "The local servers' data and the generated secrets"),
  demo: setting("RETORT_DEMO", "0", flag, "Load a small demo project into an empty hub; `1` under `npm start`"),
  adminApiKey: optional(
    "RETORT_ADMIN_API_KEY",
    secret(/^[!-~]{8,}$/, "at least 8 ASCII characters, with no space"),
    "An API key of the first user, `admin`. A new value replaces the one set before.",
  ),
  adminPassword: optional(
    "RETORT_ADMIN_PASSWORD",
    secret(/^.{8,1024}$/, "at least 8 characters"),
    "That user's password. A new value resets it.",
  ),
  authDomains: setting("RETORT_AUTH_DOMAINS", "{}", parseAuthDomains, "The OpenID Connect providers, as JSON"),
  serviceSecret: optional(
    "RETORT_SERVICE_SECRET",
    secret(/^.{32,}$/, "at least 32 characters"),
    "Signs the gateway's tokens to the services. All must have the same.",
  ),
  mongodbUrl: optional(
    "RETORT_MONGODB_URL",
    secret(/^mongodb(\+srv)?:\/\/\S+$/, "a mongodb:// or mongodb+srv:// address"),
    "An existing MongoDB, 6.0 or later",
  ),
  databasePrefix: setting("RETORT_MONGODB_PREFIX", "retort", prefix, "A service's database is `<prefix>_<service>`"),
  kafkaBrokers: optional(
    "RETORT_KAFKA_BROKERS",
    listOf(matching(/^[\w.-]+:\d{1,5}$/, "a list of host:port")),
    "An existing Kafka, as `host:port,host:port`",
  ),
  kafkaPort: setting(
    "RETORT_KAFKA_PORT",
    "9092",
    wholeNumber(1, 65_535),
    "Where the local broker of `--kafka` listens",
  ),
  topicPrefix: setting("RETORT_KAFKA_TOPIC_PREFIX", "retort", prefix, "Begins the name of every topic and group"),
  replicationFactor: optional(
    "RETORT_KAFKA_REPLICATION",
    wholeNumber(1, 32),
    "Of new topics; else the broker's default",
  ),
  publicPartitions: setting("RETORT_KAFKA_PARTITIONS", "3", wholeNumber(1, 1000), "Of the analysts' topic, when new"),
  kafkaTls: setting("RETORT_KAFKA_TLS", "0", flag, "Reach Kafka over TLS; each of the next three implies it"),
  kafkaCa: optional("RETORT_KAFKA_CA_FILE", pemFile, "The authority of the brokers' certificates; else the system's"),
  kafkaCert: optional("RETORT_KAFKA_CERT_FILE", pemFile, "A client certificate"),
  kafkaKey: optional("RETORT_KAFKA_KEY_FILE", pemFile, "Its key"),
  kafkaSasl: optional(
    "RETORT_KAFKA_SASL_MECHANISM",
    oneOf("plain", "scram-sha-256", "scram-sha-512"),
    "`plain`, `scram-sha-256` or `scram-sha-512`",
  ),
  kafkaUsername: optional("RETORT_KAFKA_USERNAME", anyText, "The SASL user"),
  kafkaPassword: optional("RETORT_KAFKA_PASSWORD", anyText, "That user's password"),
  schemaRegistryUrl: optional(
    "RETORT_SCHEMA_REGISTRY_URL",
    webAddress,
    "A registry to put the analysts' schema in, as `https://user:password@host`; else the gateway serves it",
  ),
  metricsPort: optional(
    "RETORT_METRICS_PORT",
    wholeNumber(1, 65_530),
    "Serves Prometheus's `/metrics`. The six processes of `--kafka` take this port and the next five.",
  ),
  drainDelayMs: setting(
    "RETORT_DRAIN_DELAY_MS",
    "0",
    wholeNumber(0, 300_000),
    "How long a service run alone keeps serving, as not ready, after SIGTERM. Give 5000 or more behind a balancer.",
  ),
  threads: optional(
    "RETORT_THREADS",
    wholeNumber(1, 256),
    "Worker threads for chemistry and for search; else one a core",
  ),
  logLevel: setting(
    "RETORT_LOG_LEVEL",
    "info",
    oneOf("debug", "info", "warn", "error", "silent"),
    "`debug`, `info`, `warn`, `error` or `silent`; `warn` when `retort start` runs the whole hub",
  ),
};

const ALL_OR_NONE: (keyof typeof SETTINGS)[][] = [
  ["kafkaCert", "kafkaKey"],
  ["kafkaSasl", "kafkaUsername", "kafkaPassword"],
];

export function serviceUrlVariable(service: ServiceName): string {
  return `RETORT_${service.toUpperCase()}_URL`;
}

const SERVICE_URLS = Object.fromEntries(
  SERVICES.filter((service) => service !== "gateway").map((service) => [
    service,
    optional(serviceUrlVariable(service), listOf(origin), `Where a gateway run alone finds the ${service} service`),
  ]),
);

const LIMIT_SETTINGS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, [variable, byDefault, counts]]) => [
    name,
    setting(variable, String(byDefault), wholeNumber(1), `The most ${counts}`),
  ]),
) as Record<LimitName, Setting<number>>;

export const ALL_SETTINGS: readonly Setting<unknown>[] = [SETTINGS, SERVICE_URLS, LIMIT_SETTINGS].flatMap((table) =>
  Object.values<Setting<unknown>>(table),
);

type Values<Table> = { [Name in keyof Table]: Table[Name] extends Setting<infer Value> ? Value : never };

export type Settings = Values<typeof SETTINGS> & {
  serviceUrls: Partial<Record<ServiceName, string[]>>;
  limits: Limits;
};

function readAll<Table extends Record<string, Setting<unknown>>>(table: Table, env: NodeJS.ProcessEnv): Values<Table> {
  const values = Object.entries(table).map(([name, { variable, byDefault, parse }]) => {
    const text = env[variable]?.trim() || byDefault;
    try {
      return [name, text === undefined ? undefined : parse(text)];
    } catch (error) {
      throw error instanceof SettingsError ? new SettingsError(`${variable} ${error.message}.`) : error;
    }
  });
  return Object.fromEntries(values) as Values<Table>;
}

/** Checks every setting. An empty variable counts as unset. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const values = readAll(SETTINGS, env);
  for (const group of ALL_OR_NONE) {
    const [given, missing] = [true, false].map((set) => group.find((name) => (values[name] !== undefined) === set));
    if (given && missing)
      throw new SettingsError(`Set ${SETTINGS[missing].variable}: ${SETTINGS[given].variable} needs it.`);
  }
  return { ...values, serviceUrls: readAll(SERVICE_URLS, env), limits: readAll(LIMIT_SETTINGS, env) };
}

/** A setting that has no default, but that this way of running needs. */
export function required<Name extends keyof typeof SETTINGS>(
  settings: Settings,
  name: Name,
): NonNullable<Settings[Name]> {
  const value = settings[name];
  if (value === undefined) throw new SettingsError(`Set ${SETTINGS[name].variable}: it has no default.`);
  return value;
}

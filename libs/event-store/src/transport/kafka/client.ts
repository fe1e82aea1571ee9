import { createRequire } from "node:module";
import { connect as connectPlain } from "node:net";
import { connect as connectTls, type ConnectionOptions } from "node:tls";
import kafkajs, { type ISocketFactory, type Kafka, type SASLOptions } from "kafkajs";
import type { Logger } from "pino";

export interface KafkaSettings {
  brokers: string[];
  topicPrefix: string;
  /** The broker's default unless given. */
  replicationFactor?: number;
  publicPartitions?: number;
  /** Where to register the public schema, unless the gateway is to serve it. */
  schemaRegistryUrl?: URL;
  tls?: ConnectionOptions;
  sasl?: SASLOptions;
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

// With nothing pending, kafkajs re-arms a timer of zero about 900 times a second on every connection. Each request that
// has to wait arms the timer itself, so an empty queue needs none.
const queue = (createRequire(import.meta.url)("kafkajs/src/network/requestQueue") as { prototype: RequestQueue })
  .prototype;
const schedule = queue.scheduleCheckPendingRequests;
queue.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) schedule.call(this);
};

// The default leaves Nagle's algorithm on, which holds small requests back.
const socketFactory: ISocketFactory = ({ host, port, ssl, onConnect }) => {
  const socket = (ssl as ConnectionOptions | null)
    ? connectTls({ host, port, ...(/[a-z]/i.test(host) && { servername: host }), ...ssl }, onConnect)
    : connectPlain({ host, port }, onConnect);
  return socket.setNoDelay(true).setKeepAlive(true, 60_000);
};

export function createClient({ brokers, tls, sasl, topicPrefix }: KafkaSettings, logger: Logger): Kafka {
  return new kafkajs.Kafka({
    clientId: topicPrefix,
    brokers,
    ssl: tls,
    sasl,
    socketFactory,
    connectionTimeout: 5000,
    requestTimeout: 20_000,
    // Our own loops try for ever, and say so once. The library's retries would only hide an outage from them.
    retry: { retries: 2, initialRetryTime: 50, maxRetryTime: 500 },
    logLevel: kafkajs.logLevel.WARN,
    logCreator: () => (entry) => logger.debug({ kafka: entry.log["error"] as unknown }, entry.log.message),
  });
}

import type { PublicRecord, ServiceName } from "@retort/contracts";
import type { Db } from "mongodb";
import type { Logger } from "pino";
import type { Mark } from "../following/board.js";
import type { Consumer } from "../following/consumer.js";
import type { Running } from "../following/persistence.js";
import type { Feed } from "../log/event-log.js";

/** The service that is using a transport. */
export interface Member {
  db: Db;
  logger: Logger;
}

/** The records of the analysts' topic, as they are stored. */
export interface PublicFeed {
  head: () => Promise<number>;
  /** The next records after a position, and the position that they lead to. */
  read: (after: number) => Promise<{ records: PublicRecord[]; position: number }>;
  /** The most bytes that one record can take. */
  recordBytes: number;
}

/** How services hear of each other. Nothing here fails because a broker is away: it catches up when that is back. */
export interface Transport {
  /** Each service has one replica, and all are in this process. */
  local: boolean;
  /** Makes a service's log available, from its first commit on. */
  publish: (source: ServiceName, feed: Feed, member: Member) => Running;
  /** Copies records to the analysts' topic, if the transport has topics. `wake` says that there are new ones. */
  broadcast: (feed: PublicFeed, member: Member) => Running & { wake: () => void };
  /** For each topic that this process publishes, how much is stored and not yet sent. */
  backlogs: () => Promise<[topic: string, count: number][]>;
  /** Feeds each consumer its source's commits, in order and without gaps. Replicas that name one group share the work. */
  subscribe: (group: string, consumers: ReadonlyMap<ServiceName, Consumer>, member: Member) => Running;
  /** Tells all who listen how far a service has come. A mark is repeated until a later one replaces it. */
  announce: (mark: Mark) => void;
  /** An `unhurried` listener may hear of a mark a moment late, and costs less. */
  listen: (onMark: (mark: Mark) => void, options?: { unhurried: boolean }) => Running;
  /** False while it is known that nothing gets through. */
  isUp: () => boolean;
  close: () => Promise<void>;
}

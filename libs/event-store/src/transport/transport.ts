import type { ServiceName } from "@retort/contracts";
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

/** How services hear of each other. Nothing here fails because a broker is away: it catches up when that is back. */
export interface Transport {
  /** Makes a service's log available, from its first commit on. */
  publish: (source: ServiceName, feed: Feed, member: Member) => Running;
  /** Feeds each consumer its source's commits, in order and without gaps. Replicas that name one group share the work. */
  subscribe: (group: string, consumers: ReadonlyMap<ServiceName, Consumer>, member: Member) => Running;
  /** Tells all who listen how far a service has come. A mark is repeated until a later one replaces it. */
  announce: (mark: Mark) => void;
  listen: (onMark: (mark: Mark) => void) => Running;
  /** False while it is known that nothing gets through. */
  isUp: () => boolean;
  close: () => Promise<void>;
}

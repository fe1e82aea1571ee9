import type { ServiceName } from "../services.js";
import { type AttachmentEvent, attachmentEvents } from "./attachment.js";
import { type CatalogEvent, catalogEvents } from "./catalog.js";
import { type CompoundEvent, compoundEvents } from "./compound.js";
import { type GatewayEvent, gatewayEvents } from "./gateway.js";
import { type ImportEvent, importEvents } from "./import.js";
import { type TaggingEvent, taggingEvents } from "./tagging.js";

export const EVENT_TABLES = {
  gateway: gatewayEvents,
  catalog: catalogEvents,
  compound: compoundEvents,
  tagging: taggingEvents,
  attachment: attachmentEvents,
  import: importEvents,
} satisfies Record<ServiceName, unknown>;

export interface EventOf {
  gateway: GatewayEvent;
  catalog: CatalogEvent;
  compound: CompoundEvent;
  tagging: TaggingEvent;
  attachment: AttachmentEvent;
  import: ImportEvent;
}

export interface Actor {
  userId: number;
  username: string;
}

/** What one decision added to one stream. It is stored as one document and travels as one message. */
export interface Commit<Event = unknown> {
  /** Its place in the service's log: 1, 2, 3 and so on, with none left out. */
  position: number;
  id: string;
  stream: string;
  /** Its place in the stream, from 1. */
  version: number;
  time: Date;
  actor: Actor | null;
  /** What a reaction was answering, so that it never answers twice. */
  cause: string | null;
  traceparent: string | null;
  events: Event[];
}

export type CommitOf<Service extends ServiceName> = Commit<EventOf[Service]>;

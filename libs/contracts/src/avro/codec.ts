import avro from "avsc";
import { type Commit, type CommitOf, EVENT_TABLES } from "../events/commit.js";
import type { PublicRecord } from "../events/public.js";
import type { ServiceName } from "../services.js";
import { PUBLIC_SUBJECT, publishedSchemas } from "./registry.js";

export interface Codec<Value> {
  encode: (value: Value) => Buffer;
  /** Throws when the bytes are not a message of this topic. */
  decode: (message: Buffer) => Value;
}

type WireEvent = { type: string } & Record<string, object | string | null>;
type WireCommit = Omit<Commit<WireEvent>, "time"> & { time: number };

const HEADER_BYTES = 5;

/** Avro in Confluent's framing: a zero, the schema's ID, the record. It writes the subject's newest schema and reads all. */
function framedCodec<Value>(subject: string, foreignId?: number): Codec<Value> {
  const versions = publishedSchemas()
    .filter((schema) => schema.subject === subject)
    .map(({ id, text }) => ({ id, type: avro.Type.forSchema(JSON.parse(text) as avro.Schema, { wrapUnions: false }) }));
  const current = versions.at(-1);
  if (!current) throw new Error(`No schema is published for ${subject}; run "npm run schemas".`);
  const resolvers = new Map(versions.map(({ id, type }) => [id, current.type.createResolver(type)]));
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32BE(foreignId ?? current.id, 1);
  return {
    encode: (value) => Buffer.concat([header, current.type.toBuffer(value)]),
    decode(message) {
      if (message.length < HEADER_BYTES || message[0] !== 0) throw new Error("The message has no Confluent framing.");
      const id = message.readUInt32BE(1);
      const resolver = resolvers.get(id);
      if (!resolver) throw new Error(`Schema ${id} is not one of ${subject}'s; a newer Retort may have written it.`);
      return current.type.fromBuffer(message.subarray(HEADER_BYTES), resolver) as Value;
    },
  };
}

export function commitCodec<Service extends ServiceName>(service: Service): Codec<CommitOf<Service>> {
  const wire = framedCodec<WireCommit>(service);
  const fromWire = (event: WireEvent): object => {
    const payload = event[event.type];
    if (!Object.hasOwn(EVENT_TABLES[service], event.type) || !payload || typeof payload !== "object") {
      throw new Error(`The message has an event that ${service} does not define.`);
    }
    return { type: event.type, ...payload };
  };
  return {
    encode(commit) {
      const events = commit.events.map((event) => ({ type: event.type, [event.type]: event }));
      return wire.encode({ ...commit, time: commit.time.getTime(), events });
    },
    decode(message) {
      const commit = wire.decode(message);
      return { ...commit, time: new Date(commit.time), events: commit.events.map(fromWire) } as CommitOf<Service>;
    },
  };
}

/** `foreignId` is what another registry calls the newest public schema. */
export function publicEncoder(foreignId?: number): (record: PublicRecord) => Buffer {
  const { encode } = framedCodec<object>(PUBLIC_SUBJECT, foreignId);
  return (record) => encode({ ...record, occurred_at: Date.parse(record.occurred_at) });
}

/** Equal for two spellings of one schema. Throws when the text is no Avro schema. */
export function schemaFingerprint(text: string): string {
  return avro.Type.forSchema(JSON.parse(text) as avro.Schema, { wrapUnions: false })
    .fingerprint("sha256")
    .toString("hex");
}

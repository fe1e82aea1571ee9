import { EVENT_TABLES } from "../events/commit.js";
import { PublicRecord } from "../events/public.js";
import type { ServiceName } from "../services.js";
import { PUBLIC_SUBJECT } from "./registry.js";

/** The part of JSON Schema that event definitions use. */
interface Shape {
  type?: string;
  title?: string;
  enum?: unknown[];
  anyOf?: Shape[];
  items?: Shape;
  properties?: Record<string, Shape>;
  patternProperties?: Record<string, Shape>;
  format?: string;
  description?: string;
}

const PRIMITIVES: Record<string, string> = {
  null: "null",
  string: "string",
  boolean: "boolean",
  integer: "long",
  number: "double",
};

const TIMESTAMP = { type: "long", logicalType: "timestamp-millis" };

function toAvro(shape: Shape, defined: Set<string>): unknown {
  // A new symbol of an Avro enum would break old readers.
  if (shape.enum) return "string";
  if (shape.anyOf) return shape.anyOf.map((branch) => toAvro(branch, defined));
  if (shape.items) return { type: "array", items: toAvro(shape.items, defined) };
  if (shape.format === "date-time") return TIMESTAMP;
  const [values] = Object.values(shape.patternProperties ?? {});
  if (values) return { type: "map", values: toAvro(values, defined) };
  if (!shape.properties) return PRIMITIVES[shape.type ?? ""];
  if (!shape.title) throw new Error("An object inside an event needs a title: it names the Avro record.");
  if (defined.has(shape.title)) return shape.title;
  defined.add(shape.title);
  const fields = Object.entries(shape.properties).map(([name, field]) => ({
    name,
    type: toAvro(field, defined),
    ...(field.anyOf?.[0]?.type === "null" && { default: null }),
    ...(field.description && { doc: field.description }),
  }));
  return { type: "record", name: shape.title, ...(shape.description && { doc: shape.description }), fields };
}

/**
 * The Avro schema of a service's commits, as its event definitions stand. An event is its `type` and one nullable field
 * of that name: adding such a field is compatible both ways, which adding a branch to a union is not.
 */
function commitSchema(service: ServiceName): object {
  const defined = new Set<string>();
  const payloads = Object.entries(EVENT_TABLES[service] as Record<string, Shape>).map(([name, shape]) => ({
    name,
    type: ["null", toAvro({ ...shape, title: name }, defined)],
    default: null,
  }));
  const actor = [
    { name: "userId", type: "long" },
    { name: "username", type: "string" },
  ];
  const event = { type: "record", name: "Event", fields: [{ name: "type", type: "string" }, ...payloads] };
  return {
    type: "record",
    name: "Commit",
    namespace: `retort.${service}`,
    fields: [
      { name: "position", type: "long" },
      { name: "id", type: "string" },
      { name: "stream", type: "string" },
      { name: "version", type: "long" },
      { name: "time", type: TIMESTAMP },
      { name: "actor", type: ["null", { type: "record", name: "Actor", fields: actor }], default: null },
      { name: "cause", type: ["null", "string"], default: null },
      { name: "traceparent", type: ["null", "string"], default: null },
      { name: "events", type: { type: "array", items: event } },
    ],
  };
}

export function deriveSchema(subject: ServiceName | typeof PUBLIC_SUBJECT): object {
  if (subject !== PUBLIC_SUBJECT) return commitSchema(subject);
  return { namespace: "retort", ...(toAvro(PublicRecord, new Set()) as object) };
}

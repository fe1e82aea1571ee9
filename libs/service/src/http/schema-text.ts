import { NOT_BLANK, quote } from "@retort/contracts";

/** The part of JSON Schema that the route table uses. */
export interface Schema {
  type?: string;
  format?: string;
  pattern?: string;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: unknown;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  maxItems?: number;
  "x-commas"?: true | "split";
}

function range({ minimum, maximum }: Schema): string {
  if (minimum === undefined) return "";
  return maximum === undefined || maximum >= Number.MAX_SAFE_INTEGER
    ? ` from ${minimum} up`
    : ` from ${minimum} to ${maximum}`;
}

function describeText({ format, pattern, minLength, maxLength }: Schema): string {
  if (format === "date-time") return "an ISO 8601 date such as 2024-03-31 or 2024-03-31T14:30:00Z";
  const length = maxLength ? ` of ${minLength ? `${minLength} to` : "at most"} ${maxLength} characters` : "";
  return `text${length}${pattern === NOT_BLANK ? " that is not blank" : ""}`;
}

/** What a schema allows, in words that can follow "must be". */
export function describeSchema(schema: Schema): string {
  if (schema.enum) return `one of ${schema.enum.map(quote).join(", ")}`;
  if (schema.anyOf) {
    const nullLast = schema.anyOf.toSorted((a, b) => Number(a.type === "null") - Number(b.type === "null"));
    return nullLast.map(describeSchema).join(", or ");
  }
  switch (schema.type) {
    case "string":
      return describeText(schema);
    case "integer":
      return `a whole number${range(schema)}`;
    case "number":
      return `a number${range(schema)}`;
    case "boolean":
      return "true or false";
    case "array":
      return `a list${schema.maxItems ? ` of at most ${schema.maxItems}` : ""}, each item ${describeSchema(schema.items ?? {})}`;
    case "object":
      return "a JSON object";
    default:
      return schema.type ?? "any value";
  }
}

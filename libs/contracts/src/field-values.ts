import { Refusal } from "./errors.js";
import type { FieldDefinition } from "./events/catalog.js";
import type { Value } from "./events/shapes.js";
import { fold } from "./identifiers.js";
import { parseIsoDate } from "./iso-date.js";
import { quote } from "./wording.js";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function parseDecimal(text: string): number | undefined {
  return DECIMAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** The value as its field stores it. Null and the empty text clear the field. */
export function fieldValue(field: FieldDefinition, value: Value): Value {
  if (value === null || value === "") return null;
  const text = String(value).trim();
  const refuse = (allowed: string): never => {
    throw new Refusal("INVALID_BODY", `The field ${quote(field.name)} takes ${allowed}, not ${quote(value)}.`);
  };
  switch (field.fieldType) {
    case "text":
      return String(value);
    case "number":
      return parseDecimal(text) ?? refuse("a number");
    case "date":
      return parseIsoDate(text) ? text : refuse("an ISO 8601 date such as 2024-03-31");
    case "choice":
      return (
        field.choices.find((choice) => fold(choice) === fold(text)) ??
        refuse(`one of ${field.choices.map(quote).join(", ")}`)
      );
  }
}

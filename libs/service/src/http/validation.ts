import { type ErrorCode, parseIsoDate, quote, Refusal, suggest } from "@retort/contracts";
import { Ajv, type ErrorObject } from "ajv";
import type { Static, TSchema } from "typebox";
import { describeSchema, type Schema } from "./schema-text.js";

const MAX_DEPTH = 32;

const ajv = new Ajv({
  verbose: true,
  strict: false,
  strictNumbers: true,
  ownProperties: true,
  validateSchema: false,
  meta: false,
})
  .addFormat("date-time", (text) => parseIsoDate(text) !== undefined)
  .addFormat("password", true)
  .addFormat("binary", true);

function nameOf(pointer: string, ...more: string[]): string {
  const steps = [...pointer.split("/").slice(1), ...more];
  return steps.map((step, index) => (/^\d+$/.test(step) ? `[${step}]` : index > 0 ? `.${step}` : step)).join("");
}

function explain(errors: ErrorObject[], whole: string): string {
  // A union reports each of its branches. The deepest fault is the telling one, and at equal depth the union's own.
  const inner = errors.find(({ keyword }) => keyword === "required" || keyword === "additionalProperties");
  const error = inner ?? errors.reduce((a, b) => (b.instancePath.length >= a.instancePath.length ? b : a));
  const schema = error.parentSchema as Schema;
  const { missingProperty, additionalProperty } = error.params as Record<string, string | undefined>;
  if (missingProperty !== undefined) {
    const wanted = describeSchema(schema.properties?.[missingProperty] ?? {});
    return `${nameOf(error.instancePath, missingProperty)} is missing; it must be ${wanted}.`;
  }
  if (additionalProperty !== undefined) {
    const known = Object.keys(schema.properties ?? {});
    return `${whole} has no key ${quote(additionalProperty)}. ${suggest(additionalProperty, known)}`;
  }
  const given = schema.format === "password" ? "" : `, not ${quote(error.data)}`;
  return `${nameOf(error.instancePath) || whole} must be ${describeSchema(schema)}${given}.`;
}

/** What JSON can say but storage would silently alter. */
function unstorable(value: unknown, depth = 0): string | undefined {
  if (typeof value === "string") return value.isWellFormed() ? undefined : "has text with half of a surrogate pair";
  if (typeof value === "number") return Number.isFinite(value) ? undefined : "has a number too large to store";
  if (typeof value !== "object" || value === null) return undefined;
  if (depth >= MAX_DEPTH) return `is nested more than ${MAX_DEPTH} levels deep`;
  for (const key in value) {
    const fault = unstorable(key) ?? unstorable((value as Record<string, unknown>)[key], depth + 1);
    if (fault) return fault;
  }
  return undefined;
}

/** Gives the value its type, or refuses it with the name of the part at fault, its value, and what would be right. */
export function validate<S extends TSchema>(schema: S, value: unknown, code: ErrorCode, whole: string): Static<S> {
  const check = ajv.compile(schema);
  if (!check(value)) throw new Refusal(code, explain(check.errors ?? [], whole));
  const fault = unstorable(value);
  if (fault) throw new Refusal(code, `${whole} ${fault}.`);
  return value as Static<S>;
}

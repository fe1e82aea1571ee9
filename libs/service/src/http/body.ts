import { parseDecimal, Refusal, type Route } from "@retort/contracts";
import { decodeText, FileError } from "@retort/records/text";
import type { TObject } from "typebox";
import { splitMultipart } from "./multipart.js";
import { readParameters } from "./parameters.js";
import type { Schema } from "./schema-text.js";
import { validate } from "./validation.js";

function decode(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    throw error instanceof FileError ? new Refusal("INVALID_BODY", error.message) : error;
  }
}

/** JSON in any encoding that a shell writes. A key named `__proto__` becomes an ordinary own key. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decode(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser quotes the text around the fault, which could be a password.
    const why = (error as Error).message.replace(/, (\.\.\.)?".* is not valid JSON$/s, "");
    throw new Refusal("INVALID_BODY", `The body is not valid JSON: ${why}.`);
  }
}

/** A form has no types. A value is a number only when it is spelled as that number prints, so `007` and `1E5` stay text. */
function formValue(schema: Schema | undefined, text: string): string | number {
  const number = schema?.anyOf?.some(({ type }) => type === "number") ? parseDecimal(text) : undefined;
  return number !== undefined && /^-?(0|[1-9]\d{0,14})(\.\d{1,15})?$/.test(text) ? number : text;
}

function readForm(schema: Schema, bytes: Buffer): object {
  const form = new URLSearchParams(decode(bytes));
  const entries = [...new Set(form.keys())].map((name): [string, unknown] => {
    const [text = "", ...more] = form.getAll(name);
    if (more.length > 0) throw new Refusal("INVALID_BODY", `${name} takes one value, but the form has several.`);
    if (text.includes("\uFFFD")) throw new Refusal("INVALID_BODY", `${name} must be percent-encoded as UTF-8.`);
    return [name, formValue(schema.properties?.[name], text)];
  });
  return Object.fromEntries(entries);
}

export function isMultipart(contentType: string | undefined): contentType is string {
  return /^multipart\/form-data\b/i.test(contentType ?? "");
}

export async function readMultipart(form: TObject, bytes: Buffer, contentType: string): Promise<object> {
  const { properties = {}, additionalProperties } = form as Schema;
  const parts = await splitMultipart(bytes, contentType);
  const fileNames = Object.keys(properties).filter((name) => properties[name]?.format === "binary");
  const files = fileNames.map((name): [string, Buffer] => {
    const [file, ...more] = parts.filter((part) => part.name === name);
    if (file && more.length === 0) return [name, file.bytes];
    throw new Refusal(
      "INVALID_BODY",
      `The form needs exactly one part named "${name}", as in: curl -F ${name}=@compounds.sdf`,
    );
  });
  const fields = parts
    .filter(
      ({ name }) => !fileNames.includes(name) && (additionalProperties === false || Object.hasOwn(properties, name)),
    )
    .map(({ name, bytes: value }) => [name, decode(value)] as const);
  const placeholders = fileNames.map((name) => [name, "file"] as const);
  return { ...readParameters(form, [...fields, ...placeholders]), ...Object.fromEntries(files) };
}

export function readBody(route: Route, bytes: Buffer, contentType = "application/json"): unknown {
  const isJson = /^application\/([\w.-]+\+)?json\b/i.test(contentType) || bytes.length === 0;
  // This is what curl calls any body given with -d, JSON included.
  const isForm =
    /^application\/x-www-form-urlencoded\b/i.test(contentType) && !/^\s*[[{]/.test(bytes.toString("latin1", 0, 64));
  if (route.body && isForm && route.flatBody === "form") {
    return validate(route.body, readForm(route.body, bytes), "INVALID_BODY", "The form");
  }
  if (!route.body || !isJson) {
    const wanted = [route.body && "application/json", route.multipart && "multipart/form-data"]
      .filter(Boolean)
      .join(" or ");
    throw new Refusal("UNSUPPORTED_MEDIA_TYPE", `Send this body with the Content-Type ${wanted}, not ${contentType}.`);
  }
  if (route.rawBody) return bytes;
  const value = bytes.length === 0 ? {} : parseJson(bytes);
  if (route.flatBody === "parameters" && typeof value === "object" && value !== null && !Array.isArray(value)) {
    return readParameters(route.body as TObject, Object.entries(value));
  }
  return validate(route.body, value, "INVALID_BODY", "The body");
}

import { readFileSync } from "node:fs";
import { quote } from "@retort/contracts";

/** A setting is wrong or missing. The message is one sentence that says what to set. */
export class SettingsError extends Error {}

/** Reads a setting's text. It throws what the text should have been. */
export type Parser<Value> = (text: string) => Value;

export function expected(description: string, given?: string): never {
  throw new SettingsError(`must be ${description}${given === undefined ? "" : `, not ${quote(given)}`}`);
}

export const anyText: Parser<string> = (text) => text;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Parser<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : expected(`a whole number ${range}`, text);
}

export const flag: Parser<boolean> = (text) =>
  /^(1|true|0|false)$/i.test(text) ? /^(1|true)$/i.test(text) : expected("1 or 0", text);

export function oneOf<const Choice extends string>(...choices: Choice[]): Parser<Choice> {
  return (text) => choices.find((choice) => choice === text) ?? expected(`one of ${choices.join(", ")}`, text);
}

export function matching(pattern: RegExp, description: string): Parser<string> {
  return (text) => (pattern.test(text) ? text : expected(description, text));
}

/** Like `matching`, but the message never shows the text. */
export function secret(pattern: RegExp, description: string): Parser<string> {
  return (text) => (pattern.test(text) ? text : expected(description));
}

export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => text.split(",").map((item) => parse(item.trim()));
}

/** Gives the file's text. */
export const pemFile: Parser<string> = (path) => {
  try {
    const text = readFileSync(path, "utf8");
    if (text.includes("-----BEGIN ")) return text;
  } catch {
    // Missing and unreadable get the same advice.
  }
  return expected("the path of a readable PEM file", path);
};

/** It may hold a password, so the message never shows it. */
export const webAddress: Parser<URL> = (text) =>
  /^https?:\/\//.test(text) && URL.canParse(text) ? new URL(text) : expected("an http or https address");

export const origin: Parser<string> = (text) => {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const valid = url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`;
  return valid ? url.origin : expected("an http or https address with no path", text);
};

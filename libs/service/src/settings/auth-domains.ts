import { allRoutes, quote } from "@retort/contracts";
import { expected } from "./parsers.js";

export interface AuthDomain {
  issuer: string;
  audience: string;
  clientId?: string;
  clientSecret?: string;
}

const KEYS = ["issuer", "audience", "clientId", "clientSecret"];

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function parseDomain(name: string, value: unknown): AuthDomain {
  const taken = allRoutes.some(({ path }) => `${path}/`.startsWith(`/api/${name}/`));
  if (taken || !/^[\w-][\w.-]*$/.test(name)) expected("keyed by plain names that begin no /api/ route", name);
  const valid =
    isObject(value) &&
    Object.entries(value).every(([key, text]) => KEYS.includes(key) && typeof text === "string" && text !== "") &&
    "audience" in value &&
    URL.canParse(String(value["issuer"]));
  if (!valid)
    expected(`given, for ${quote(name)}, an issuer address, an audience, and at most a clientId and clientSecret`);
  return value as unknown as AuthDomain;
}

export function parseAuthDomains(text: string): ReadonlyMap<string, AuthDomain> {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    // Reported below, without the text: it may hold a client secret.
  }
  if (!isObject(parsed)) expected('a JSON object such as {"corp": {"issuer": "https://…", "audience": "retort"}}');
  return new Map(Object.entries(parsed).map(([name, value]) => [name, parseDomain(name, value)]));
}

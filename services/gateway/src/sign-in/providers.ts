import { quote, Refusal } from "@retort/contracts";
import type { AuthDomain } from "@retort/service";
import type { JWTVerifyGetKey } from "jose";
import type { Configuration } from "openid-client";
import type { Identity } from "../directory/decider.js";

interface Provider {
  configuration: Configuration;
  keys: JWTVerifyGetKey;
}

export interface Providers {
  configuration: (domain: string) => Promise<Configuration>;
  /** Without a domain, any configured domain that has the token's issuer may vouch for it. */
  verify: (token: string, domain: string | undefined) => Promise<Identity>;
}

// Asymmetric only: with an HMAC algorithm, the provider's public key would serve as the secret.
const ALGORITHMS = [
  "RS256",
  "RS384",
  "RS512",
  "PS256",
  "PS384",
  "PS512",
  "ES256",
  "ES384",
  "ES512",
  "EdDSA",
  "Ed25519",
];
const REFETCH_MS = 2000;

function unreachable(domain: string): Refusal {
  return new Refusal(
    "UNAVAILABLE",
    `The identity provider of ${quote(domain)} does not answer. Try again in a moment.`,
  );
}

/** Keys come from the configured issuer's discovery document, never from an address in a token. */
async function discover({ issuer, clientId = "retort", clientSecret }: AuthDomain): Promise<Provider> {
  const [client, { createRemoteJWKSet }] = await Promise.all([import("openid-client"), import("jose")]);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- marked only to stand out; the operator chose an http issuer
  const execute = issuer.startsWith("http:") ? [client.allowInsecureRequests] : [];
  const authentication = clientSecret ? client.ClientSecretBasic(clientSecret) : client.None();
  const configuration = await client.discovery(new URL(issuer), clientId, {}, authentication, { execute, timeout: 5 });
  const address = new URL(configuration.serverMetadata().jwks_uri ?? "");
  return { configuration, keys: createRemoteJWKSet(address, { cooldownDuration: REFETCH_MS, cacheMaxAge: 300_000 }) };
}

export function identityFrom(domain: string, claims: Record<string, unknown>): Identity {
  const text = (claim: string): string | undefined => {
    const value = claims[claim];
    return typeof value === "string" && value.trim() !== "" && value.length <= 255 ? value.toWellFormed() : undefined;
  };
  const subject = text("sub");
  if (!subject) throw new Refusal("INVALID_CREDENTIALS", "The token names no subject.");
  const username = text("preferred_username") ?? subject;
  return { domain, subject, username, displayName: text("name") ?? username };
}

export function openProviders(domains: ReadonlyMap<string, AuthDomain>): Providers {
  const discovered = new Map<string, Promise<Provider>>();

  function provider(domain: string): Promise<Provider> {
    const found =
      discovered.get(domain) ??
      discover(domains.get(domain) as AuthDomain).catch(() => {
        setTimeout(() => discovered.delete(domain), REFETCH_MS).unref();
        throw unreachable(domain);
      });
    discovered.set(domain, found);
    return found;
  }

  return {
    configuration: async (domain) => (await provider(domain)).configuration,
    async verify(token, wanted) {
      const { decodeJwt, errors, jwtVerify } = await import("jose");
      let why = "no configured domain has its issuer";
      for (const [domain, { issuer, audience }] of domains) {
        try {
          const sameIssuer = String(decodeJwt(token).iss).replace(/\/$/, "") === issuer.replace(/\/$/, "");
          if (wanted === undefined ? !sameIssuer : wanted !== domain) continue;
          const { configuration, keys } = await provider(domain);
          const checks = { issuer: configuration.serverMetadata().issuer, audience, requiredClaims: ["exp", "sub"] };
          return identityFrom(domain, (await jwtVerify(token, keys, { ...checks, algorithms: ALGORITHMS })).payload);
        } catch (error) {
          if (error instanceof Refusal) throw error;
          const providerAtFault =
            !(error instanceof errors.JOSEError) || /GENERIC|JWKS_(TIMEOUT|INVALID)/.test(error.code);
          if (providerAtFault) throw unreachable(domain);
          why = error.message;
        }
      }
      throw new Refusal("INVALID_CREDENTIALS", `The Bearer token is not valid: ${why}.`);
    },
  };
}

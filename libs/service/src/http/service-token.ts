import jwt from "@fastify/jwt";
import { Refusal, type Route, SERVICE_TOKEN_ISSUER, type ServiceClaims, type ServiceName } from "@retort/contracts";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { required, type Settings } from "../settings/settings.js";

const LIFETIME = "60s";

/** Both ends of the one HTTP hop. A token is for one service, and for a minute. */
export async function useServiceTokens(app: FastifyInstance, settings: Settings, service: ServiceName): Promise<void> {
  await app.register(jwt, {
    secret: required(settings, "serviceSecret"),
    sign: { algorithm: "HS256", iss: SERVICE_TOKEN_ISSUER, expiresIn: LIFETIME },
    verify: {
      algorithms: ["HS256"],
      allowedIss: SERVICE_TOKEN_ISSUER,
      allowedAud: service,
      // Without this, a token that lacks a claim passes the check on it.
      requiredClaims: ["iss", "aud", "exp", "sub"],
    },
  });
}

export function signServiceToken(app: FastifyInstance, audience: ServiceName, claims: ServiceClaims): string {
  return app.jwt.sign({ ...claims, aud: audience, sub: String(claims.caller?.userId ?? "anonymous") });
}

export function verifyServiceToken(request: FastifyRequest, route: Route): ServiceClaims {
  try {
    const claims = request.server.jwt.verify<ServiceClaims>(
      request.headers.authorization?.replace(/^Bearer /, "") ?? "",
    );
    if (claims.caller ?? route.anonymous) return claims;
  } catch {
    // Why it failed is of no use to anyone who may ask.
  }
  throw new Refusal(
    "INVALID_CREDENTIALS",
    "This service answers only the gateway, with the same RETORT_SERVICE_SECRET.",
  );
}

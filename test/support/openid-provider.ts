import { createHash, generateKeyPairSync, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { SignJWT } from "jose";
import Provider from "oidc-provider";

export interface Person {
  sub: string;
  preferred_username: string;
  name: string;
}

export type OpenIdProvider = Awaited<ReturnType<typeof startOpenIdProvider>>;

const AUDIENCE = "urn:retort:api";
const CLIENT_ID = "retort";
const HOUR = 3600;

// The library's own development page loads a font from another host.
const SIGN_IN_PAGE = `<!doctype html><html lang="en"><title>Identity provider</title>
<form method="post"><label>Username <input name="username" autofocus></label><button>Sign in</button></form>`;

/** Follows the provider's redirects as a browser would, signs in, and stops at the first address that is not its own. */
async function walkThroughSignIn(start: URL, username: string) {
  const cookies = new Map<string, string>();
  let address = start;
  while (address.origin === start.origin) {
    const response = await fetch(address, {
      redirect: "manual",
      headers: { cookie: [...cookies.values()].join("; ") },
      ...(address.pathname.startsWith("/interaction/") && { method: "POST", body: new URLSearchParams({ username }) }),
    });
    for (const cookie of response.headers.getSetCookie()) cookies.set(cookie.split("=")[0], cookie.split(";")[0]);
    const [location, page] = [response.headers.get("location"), await response.text()];
    if (!location) throw new Error(`The provider answered ${response.status}: ${page}`);
    address = new URL(location, address);
  }
  return address;
}

function newKey() {
  return { ...generateKeyPairSync("rsa", { modulusLength: 2048 }), kid: randomBytes(8).toString("hex") };
}

/** A real OpenID Connect provider on loopback. `settings` is its entry in `RETORT_AUTH_DOMAINS`, under `domain`. */
export async function startOpenIdProvider(domain = "corp") {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  let key = newKey();
  const clientSecret = randomBytes(16).toString("hex");
  const people = new Map<string, Person>();
  // A native client may come back to any loopback port, and the hub's is not known yet.
  const redirectUri = `http://127.0.0.1/auth/oidc/${domain}/callback`;

  const createProvider = () =>
    new Provider(issuer, {
      clients: [
        { client_id: CLIENT_ID, client_secret: clientSecret, application_type: "native", redirect_uris: [redirectUri] },
      ],
      jwks: { keys: [{ ...key.privateKey.export({ format: "jwk" }), kid: key.kid }] },
      cookies: { keys: [randomBytes(16).toString("hex")] },
      claims: { openid: ["sub"], profile: ["preferred_username", "name"] },
      ttl: { AccessToken: HOUR, Grant: HOUR, IdToken: HOUR, Interaction: HOUR, Session: HOUR },
      findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ ...people.get(sub) }) }),
      extraTokenClaims: (_context, token) => ({ ...people.get(token.accountId) }),
      features: {
        devInteractions: { enabled: false },
        resourceIndicators: {
          enabled: true,
          getResourceServerInfo: (_context, audience) => ({ audience, scope: "api", accessTokenFormat: "jwt" }),
        },
      },
    });

  let provider = createProvider();

  async function interact(request: IncomingMessage, response: ServerResponse) {
    const { params } = await provider.interactionDetails(request, response);
    const username = new URLSearchParams(await text(request)).get("username");
    const person = [...people.values()].findLast(({ preferred_username }) => preferred_username === username);
    if (!person) return void response.writeHead(200, { "content-type": "text/html" }).end(SIGN_IN_PAGE);
    const grant = new provider.Grant({ accountId: person.sub, clientId: CLIENT_ID });
    grant.addOIDCScope(params.scope);
    if (params.resource) grant.addResourceScope(params.resource, "api");
    const result = { login: { accountId: person.sub }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  }

  server.on("request", (request, response) => {
    if (!request.url?.startsWith("/interaction/")) return void provider.callback()(request, response);
    interact(request, response).catch((error) => response.writeHead(500).end(String(error)));
  });

  /** Lets a person sign in, by typing their username on the provider's page. */
  function enrol(person: Person) {
    people.delete(person.sub);
    people.set(person.sub, person);
  }

  return {
    domain,
    settings: { issuer, audience: AUDIENCE, clientId: CLIENT_ID, clientSecret },
    enrol,
    keyId: () => key.kid,
    publicKey: () => key.publicKey.export({ format: "pem", type: "spki" }),

    /** Withdraws the signing key, and publishes a new one. */
    rotateKey() {
      key = newKey();
      provider = createProvider();
    },

    /** Gets a person an access token by the authorization code flow. */
    async accessToken(person: Person, resource = AUDIENCE): Promise<string> {
      enrol(person);
      const verifier = randomBytes(32).toString("base64url");
      const request = new URLSearchParams({
        client_id: CLIENT_ID,
        response_type: "code",
        scope: "openid profile api",
        redirect_uri: redirectUri,
        resource,
        code_challenge: createHash("sha256").update(verifier).digest("base64url"),
        code_challenge_method: "S256",
      });
      const callback = await walkThroughSignIn(new URL(`${issuer}/auth?${request}`), person.preferred_username);
      const response = await fetch(`${issuer}/token`, {
        method: "POST",
        headers: { authorization: `Basic ${btoa(`${CLIENT_ID}:${clientSecret}`)}` },
        body: new URLSearchParams({
          grant_type: "authorization_code",
          code: callback.searchParams.get("code") ?? "",
          code_verifier: verifier,
          redirect_uri: redirectUri,
          resource,
        }),
      });
      if (!response.ok) throw new Error(`The provider gave no token: ${callback.search} ${await response.text()}`);
      return (await response.json()).access_token;
    },

    /** Signs, with the provider's key, claims that it would never issue. An undefined claim is left out. */
    sign(claims: Record<string, unknown>) {
      const usual = { iss: issuer, aud: AUDIENCE, exp: Math.floor(Date.now() / 1000) + HOUR };
      return new SignJWT({ ...usual, ...claims })
        .setProtectedHeader({ alg: "RS256", kid: key.kid })
        .sign(key.privateKey);
    },

    async stop() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

export function authDomains(...providers: OpenIdProvider[]) {
  return JSON.stringify(Object.fromEntries(providers.map(({ domain, settings }) => [domain, settings])));
}

import { quote, Refusal, routes } from "@retort/contracts";
import { type Incoming, queryOf, redirect, type Serve, type Settings } from "@retort/service";
import type { Configuration } from "openid-client";
import type { Authentication } from "./authentication.js";
import { identityFrom, type Providers } from "./providers.js";
import type { Sessions } from "./sessions.js";

interface Stores {
  authentication: Authentication;
  providers: Providers;
  sessions: Sessions;
  settings: Settings;
}

const ATTEMPT_SECONDS = 600;

/** Only a page of this hub: anything else would make sign-in a way to send people elsewhere. */
function ownPage(next: string | null | undefined): string {
  const base = "http://hub.invalid";
  const url = next?.startsWith("/") && URL.canParse(next, base) ? new URL(next, base) : undefined;
  return url?.origin === base && !url.pathname.startsWith("//") ? url.pathname + url.search + url.hash : "/";
}

/** The code flow with PKCE. What an attempt must remember lives in a cookie, so any replica can finish it. */
export function serveOpenIdSignIn(serve: Serve, { authentication, providers, sessions, settings }: Stores): void {
  const { cookies } = sessions;

  function configurationOf(domain: string): Promise<Configuration> {
    if (settings.authDomains.get(domain)?.clientId) return providers.configuration(domain);
    throw new Refusal("NOT_FOUND", `No domain ${quote(domain)} has a clientId in RETORT_AUTH_DOMAINS.`);
  }

  const callbackUrl = (domain: string, { headers }: Incoming): string =>
    `${settings.publicUrl ?? `http://${headers.host ?? ""}`}/auth/oidc/${domain}/callback`;

  async function finish(domain: string, attempt: URLSearchParams, incoming: Incoming): Promise<string> {
    const client = await import("openid-client");
    const configuration = await configurationOf(domain);
    const [state, nonce, verifier] = ["state", "nonce", "verifier"].map((name) => attempt.get(name) ?? undefined);
    if (!state || !nonce || !verifier || attempt.get("domain") !== domain) throw new Error("The attempt has expired.");
    const url = new URL(`${callbackUrl(domain, incoming)}?${queryOf(incoming).toString()}`);
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    const tokens = await client.authorizationCodeGrant(configuration, url, checks);
    const claims = tokens.claims();
    // Providers may keep the profile out of the ID token.
    const asksProfile = claims && !claims["preferred_username"] && configuration.serverMetadata().userinfo_endpoint;
    const profile = asksProfile ? await client.fetchUserInfo(configuration, tokens.access_token, claims.sub) : {};
    const user = await authentication.admit(identityFrom(domain, { ...claims, ...profile }));
    return (await sessions.begin(user)).cookie;
  }

  serve(routes.startOpenIdSignIn, async ({ params: { domain }, query, incoming }) => {
    const client = await import("openid-client");
    const [state, nonce, verifier] = [client.randomState(), client.randomNonce(), client.randomPKCECodeVerifier()];
    const url = client.buildAuthorizationUrl(await configurationOf(domain), {
      redirect_uri: callbackUrl(domain, incoming),
      scope: "openid profile",
      code_challenge: await client.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      state,
      nonce,
    });
    const attempt = new URLSearchParams({ domain, state, nonce, verifier, next: ownPage(query.next) }).toString();
    return redirect(url.href, {
      "set-cookie": cookies.write("attempt", Buffer.from(attempt).toString("base64url"), ATTEMPT_SECONDS),
    });
  });

  serve(routes.finishOpenIdSignIn, async ({ params: { domain }, incoming }) => {
    const attempt = new URLSearchParams(
      Buffer.from(cookies.read(incoming.headers, "attempt") ?? "", "base64url").toString(),
    );
    const next = ownPage(attempt.get("next"));
    const forget = cookies.write("attempt", "", 0);
    try {
      return redirect(next, { "set-cookie": [forget, await finish(domain, attempt, incoming)] });
    } catch (error) {
      const reason = error instanceof Refusal && error.code === "INVALID_CREDENTIALS" ? "account" : "provider";
      return redirect(`/sign-in?${new URLSearchParams({ failed: reason, next }).toString()}`, { "set-cookie": forget });
    }
  });
}

import type { ReactNode } from "react";
import { Navigate, useSearchParams } from "react-router";
import { cache } from "../api/cache.js";
import { useSession } from "../api/catalog.js";
import { api } from "../api/client.js";
import { type Entries, Field, Form } from "../controls/form.js";
import { Loaded, Problem } from "../controls/states.js";
import { Brand } from "../shell/shell.js";

const FAILURES = new Map([
  ["account", "Your identity provider knows you, but that account cannot be used here. Ask an administrator."],
  ["provider", "Signing in with the identity provider did not succeed. Try again."],
]);

/** The way to an identity provider carries a short address in a cookie. A drawn query is longer, and waits here. */
const WAITING = "retort.next";
const LONGEST_CARRIED = 1000;

function ownPage(next: string): string {
  const url = URL.parse(next, location.origin);
  return url?.origin === location.origin && !url.pathname.startsWith("//") ? url.pathname + url.search + url.hash : "/";
}

async function signIn({ text }: Entries): Promise<void> {
  await api.POST("/auth/session", { body: { username: text("username"), password: text("password") } });
  // Nothing that the last user of this tab saw may be shown to the next.
  cache.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== "session" });
}

export function SignInPage(): ReactNode {
  const [parameters] = useSearchParams();
  const next = ownPage(parameters.get("next") ?? sessionStorage.getItem(WAITING) ?? "/");
  const carried = new URLSearchParams({ next: next.length > LONGEST_CARRIED ? "/sign-in" : next }).toString();
  return (
    <Loaded query={useSession()}>
      {({ session, domains }) =>
        session ? (
          <Navigate to={next} replace />
        ) : (
          <main className="sign-in">
            <title>Sign in · Retort</title>
            <div className="card stack">
              <Brand />
              <h1>Sign in</h1>
              <Problem error={FAILURES.get(parameters.get("failed") ?? "")} />
              <Form action="Sign in" write={signIn}>
                <Field label="Username">
                  <input name="username" autoComplete="username" autoCapitalize="none" required autoFocus />
                </Field>
                <Field label="Password">
                  <input name="password" type="password" autoComplete="current-password" required />
                </Field>
              </Form>
              {domains.map((domain) => (
                <a
                  key={domain}
                  className="button"
                  href={`/auth/oidc/${encodeURIComponent(domain)}?${carried}`}
                  onClick={() => next !== "/sign-in" && sessionStorage.setItem(WAITING, next)}
                >
                  Continue with {domain}
                </a>
              ))}
            </div>
          </main>
        )
      }
    </Loaded>
  );
}

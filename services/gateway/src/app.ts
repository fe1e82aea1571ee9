import { Refusal } from "@retort/contracts";
import { type Catalog, openCatalogCopy } from "@retort/copies";
import { reaction } from "@retort/event-store";
import { required, type ServiceContext, type ServiceParts, startService, type StartService } from "@retort/service";
import { openCredentials } from "./directory/credentials.js";
import { ensureFirstUser } from "./directory/first-user.js";
import { serveKeys } from "./directory/key-routes.js";
import { openDirectory } from "./directory/store.js";
import { serveUsers } from "./directory/user-routes.js";
import { gatewayFront, type Guards } from "./front/front.js";
import { openIdempotency } from "./front/idempotency.js";
import { spread } from "./front/visibility.js";
import { openAuthentication } from "./sign-in/authentication.js";
import { serveOpenIdSignIn } from "./sign-in/openid-routes.js";
import { servePasswordSignIn } from "./sign-in/password-routes.js";
import { openProviders } from "./sign-in/providers.js";
import { openSessions } from "./sign-in/sessions.js";
import { openThrottle } from "./sign-in/throttle.js";

async function wire(context: ServiceContext<"gateway">, onReady: (guards: Guards) => void): Promise<ServiceParts> {
  const { db, log, serve, settings } = context;
  // Without either, nobody could ever get into a new hub.
  if (log.head() === 0 && !settings.adminPassword) required(settings, "adminApiKey");
  const [credentials, sessions, throttle, idempotency, catalogCopy] = await Promise.all([
    openCredentials(db),
    openSessions(db, settings),
    openThrottle(db),
    openIdempotency(db, required(settings, "serviceSecret")),
    openCatalogCopy(db),
  ]);
  const directory = openDirectory(log, { alone: context.transport.local });
  const catalog = async (): Promise<Catalog> => catalogCopy.at(await context.checkpoints());
  const providers = openProviders(settings.authDomains);
  const stores = { log, directory, credentials, sessions, throttle, providers, catalog, settings };
  const authentication = openAuthentication({ ...stores, spread: (position) => spread(context, "gateway", position) });

  serveUsers(serve, stores);
  serveKeys(serve, directory, credentials);
  servePasswordSignIn(serve, stores);
  serveOpenIdSignIn(serve, { ...stores, authentication });

  const provideUsers = reaction("import", (event, { actor }) =>
    event.type === "UsersRequested"
      ? directory.execute({ actor, cause: event.chunk, once: event.chunk }, { ...event, type: "ProvideUsers" })
      : undefined,
  );
  return {
    projections: [catalogCopy.projection],
    reactions: [provideUsers],
    watchesProgress: true,
    async prepare() {
      await ensureFirstUser(stores, settings);
      await spread(context, "gateway", log.head());
      onReady({ authenticate: authentication.authenticate, idempotency, throttle });
    },
  };
}

export const start: StartService = (environment) => {
  let guards: Guards | undefined;
  const front = gatewayFront(() => {
    if (guards) return guards;
    throw new Refusal("UNAVAILABLE", "The gateway is starting. Try again in a moment.");
  });
  return startService("gateway", environment, (context) => wire(context, (ready) => (guards = ready)), front);
};

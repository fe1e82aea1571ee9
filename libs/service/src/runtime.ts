import { setTimeout as sleep } from "node:timers/promises";
import {
  COMMIT_HEADER,
  commitCodec,
  type EventOf,
  Refusal,
  type ServiceName,
  SERVICES,
  VISIBILITY_HEADER,
  writes,
} from "@retort/contracts";
import {
  type Board,
  type Checkpoints,
  createBoard,
  type EventLog,
  openLog,
  persist,
  type Projection,
  type Reaction,
  readCheckpoints,
  type Running,
  type Transport,
} from "@retort/event-store";
import { type Db, type MongoClient, MongoServerError } from "mongodb";
import type { Logger } from "pino";
import { catchUp } from "./catching-up.js";
import { createMongoClient, databaseOf, requireKnownFormat } from "./database.js";
import { startEventFlow } from "./event-flow.js";
import { watchService } from "./gauges.js";
import { createHandlers, type Invoke, type Serve } from "./http/handlers.js";
import { behindGateway, type Front } from "./http/front.js";
import type { Metrics } from "./metrics.js";
import { staySeen } from "./presence.js";
import { type Settings, SettingsError } from "./settings/settings.js";

export interface Environment {
  settings: Settings;
  logger: Logger;
  transport: Transport;
  metrics: Metrics;
  /** For services that share a process: each client watches the server, which costs even when idle. Its giver closes it. */
  mongo?: MongoClient;
  /** For a rebuild: the read models catch up, and nothing is served, decided or sent. */
  projectOnly?: boolean;
}

/** What a service's `app.ts` is given to wire itself with. */
export interface ServiceContext<Name extends ServiceName> extends Environment {
  db: Db;
  log: EventLog<EventOf[Name]>;
  board: Board;
  serve: Serve;
  /** How far the read models have come in each log, whichever replica wrote them. */
  checkpoints: () => Promise<Checkpoints>;
  /** Waits until the service's own read models show all that it has stored, for a handler that answers from them. */
  projected: () => Promise<void>;
}

export interface ServiceParts {
  projections: Projection[];
  reactions?: Reaction[];
  /** Keep hearing how far the others have come. Most services need that only while they start. */
  watchesProgress?: boolean;
  /** Runs when the read models have caught up, before the first request. */
  prepare?: () => Promise<void>;
  stop?: () => Promise<unknown>;
}

export interface RunningService extends Running {
  url: string;
  /** A service listens at once, and answers 503 until this settles. */
  ready: Promise<void>;
  /** Says "not ready" and asks callers to hang up, while it still serves for this long. */
  drain: (ms: number) => Promise<void>;
}

export type StartService = (environment: Environment) => Promise<RunningService>;
export type Wire<Name extends ServiceName> = (context: ServiceContext<Name>) => Promise<ServiceParts>;

/** The longest that an answer is held for its write to become visible. */
export const VISIBILITY_MS = 2000;
const PROJECTION_MS = 30_000;
const NOT_AUTHORISED = new Set<unknown>([13, 18]);

export function prefersAsync(headers: Record<string, unknown>): boolean {
  return /\brespond-async\b/i.test(String(headers["prefer"]));
}

export async function startService<Name extends ServiceName>(
  name: Name,
  environment: Environment,
  wire: Wire<Name>,
  front: Front = behindGateway(name),
): Promise<RunningService> {
  const { settings, transport, metrics, projectOnly } = environment;
  const logger = environment.logger.child({ service: name });
  const client = environment.mongo ?? createMongoClient(settings);
  const db = databaseOf(client, settings, name);
  const board = createBoard();
  const handlers = createHandlers();
  const ending = new AbortController();
  const patience = { logger, signal: ending.signal };
  const started: Running[] = [];
  let opened: EventLog<EventOf[Name]> | undefined;
  let serving: typeof opened;
  let draining = false;
  watchService(metrics, { name, db, board, transport, head: () => opened?.head() });

  const shown = (position: number, timeoutMs: number): Promise<boolean> =>
    board.reached([{ listener: name, source: name, position }], timeoutMs);

  const checkpoints = async (): Promise<Checkpoints> =>
    transport.local
      ? Object.fromEntries(SERVICES.map((source) => [source, board.position(name, source)]))
      : readCheckpoints(db);

  function requireReady(): EventLog<EventOf[Name]> {
    if (serving) return serving;
    throw new Refusal("UNAVAILABLE", `The ${name} service is starting. Try again in a moment.`);
  }

  const invoke: Invoke = async (route, incoming, claims) => {
    const log = requireReady();
    const answer = await handlers.invoke(route, incoming, claims);
    if (!writes(route)) return answer;
    // The head, not just this request's commit: a write that changed nothing rests on an earlier one, which must show too.
    const position = log.head();
    const visible = await shown(position, prefersAsync(incoming.headers) ? 0 : VISIBILITY_MS);
    return answer.with(visible ? { [COMMIT_HEADER]: String(position) } : { [VISIBILITY_HEADER]: "pending" });
  };

  /** Services start in any order, so a database that is away is waited for. Only a wrong setting ends the start. */
  async function patiently<Result>(what: string, attempt: () => Promise<Result>): Promise<Result | undefined> {
    const outcome = await persist(what, patience, () =>
      attempt().catch((error: unknown) => {
        if (error instanceof SettingsError) return error;
        if (!(error instanceof MongoServerError && NOT_AUTHORISED.has(error.code))) throw error;
        return new SettingsError(`MongoDB does not let the user of RETORT_MONGODB_URL use ${db.databaseName}.`);
      }),
    );
    if (outcome instanceof SettingsError) throw outcome;
    return outcome;
  }

  async function startUp(): Promise<void> {
    // Only the gateway holds answers for the marks of others.
    const hearing = transport.listen(board.note, { unhurried: name !== "gateway" });
    started.push(hearing);
    await patiently("Connecting to MongoDB", async () => {
      // The driver connects by itself, but only once: after a failure it would stay closed.
      await client.connect();
      await requireKnownFormat(db);
      started.push(await staySeen(db));
    });
    const wired = await patiently("Opening the database", async () => {
      const log = (opened = await openLog(db, commitCodec(name)));
      const projected = async (): Promise<void> => {
        if (await shown(log.head(), PROJECTION_MS)) return;
        throw new Refusal("UNAVAILABLE", "The change is stored, but does not show yet. Look again in a moment.");
      };
      const parts = await wire({
        ...environment,
        logger,
        db,
        log,
        board,
        serve: handlers.serve,
        projected,
        checkpoints,
      });
      const { projections, reactions = [] } = projectOnly ? { projections: parts.projections } : parts;
      const flow = await startEventFlow({ name, db, log, logger, board, transport, projections, reactions });
      started.push({
        stop: async () => {
          await Promise.all([flow.stop(), parts.stop?.()]);
        },
      });
      return { log, parts };
    });
    if (!wired || projectOnly) return;
    await catchUp({ name, ownHead: wired.log.head(), board, transport, signal: ending.signal });
    await persist("Preparing", patience, async () => wired.parts.prepare?.());
    if (!wired.parts.watchesProgress) void hearing.stop();
    serving = wired.log;
  }

  async function checkReady(): Promise<unknown> {
    if (draining) throw new Refusal("UNAVAILABLE", `This replica of the ${name} service is stopping.`);
    return requireReady().refreshHead();
  }

  const app = await front({ ...environment, logger, board, invoke, checkReady });
  app.server.prependListener("request", (_request, response) => {
    if (draining) response.setHeader("connection", "close");
  });
  const url = await app.listen({ port: settings.port, host: settings.host });
  const ready = startUp();
  return {
    url,
    ready,
    drain(ms) {
      draining = true;
      return sleep(ms);
    },
    async stop() {
      await app.close();
      ending.abort();
      await ready.catch(() => undefined);
      await Promise.all(started.map(({ stop }) => stop()));
      if (!environment.mongo) await client.close();
    },
  };
}

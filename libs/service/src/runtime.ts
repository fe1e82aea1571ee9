import {
  COMMIT_HEADER,
  commitCodec,
  type EventOf,
  Refusal,
  type ServiceName,
  VISIBILITY_HEADER,
  writes,
} from "@retort/contracts";
import {
  type Board,
  createBoard,
  type EventLog,
  openLog,
  persist,
  type Projection,
  type Reaction,
  type Running,
  type Transport,
} from "@retort/event-store";
import { type Db, MongoServerError } from "mongodb";
import type { Logger } from "pino";
import { catchUp } from "./catching-up.js";
import { createMongoClient, databaseOf, requireKnownFormat } from "./database.js";
import { startEventFlow } from "./event-flow.js";
import { createHandlers, type Invoke, type Serve } from "./http/handlers.js";
import { behindGateway, type Front } from "./http/front.js";
import { type Settings, SettingsError } from "./settings/settings.js";

export interface Environment {
  settings: Settings;
  logger: Logger;
  transport: Transport;
}

/** What a service's `app.ts` is given to wire itself with. */
export interface ServiceContext<Name extends ServiceName> extends Environment {
  db: Db;
  log: EventLog<EventOf[Name]>;
  board: Board;
  serve: Serve;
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
  const { settings, transport } = environment;
  const logger = environment.logger.child({ service: name });
  const client = createMongoClient(settings);
  const db = databaseOf(client, settings, name);
  const board = createBoard();
  const handlers = createHandlers();
  const ending = new AbortController();
  const patience = { logger, signal: ending.signal };
  const started: Running[] = [];
  let serving: EventLog<EventOf[Name]> | undefined;

  const shown = (position: number, timeoutMs: number): Promise<boolean> =>
    board.reached([{ listener: name, source: name, position }], timeoutMs);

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
  async function connect(): Promise<void> {
    const fault = await persist("Connecting to MongoDB", patience, () =>
      requireKnownFormat(db).catch((error: unknown) => {
        if (error instanceof SettingsError) return error;
        if (!(error instanceof MongoServerError && NOT_AUTHORISED.has(error.code))) throw error;
        return new SettingsError(`MongoDB does not let the user of RETORT_MONGODB_URL use ${db.databaseName}.`);
      }),
    );
    if (fault) throw fault;
  }

  async function startUp(): Promise<void> {
    const hearing = transport.listen(board.note);
    started.push(hearing);
    await connect();
    const wired = await persist("Opening the database", patience, async () => {
      const log = await openLog(db, commitCodec(name));
      const projected = async (): Promise<void> => {
        if (await shown(log.head(), PROJECTION_MS)) return;
        throw new Refusal("UNAVAILABLE", "The change is stored, but does not show yet. Look again in a moment.");
      };
      const parts = await wire({ settings, logger, transport, db, log, board, serve: handlers.serve, projected });
      const { projections, reactions = [] } = parts;
      const flow = await startEventFlow({ name, db, log, logger, board, transport, projections, reactions });
      started.push({
        stop: async () => {
          await Promise.all([flow.stop(), parts.stop?.()]);
        },
      });
      return { log, parts };
    });
    if (!wired) return;
    await catchUp({ name, ownHead: wired.log.head(), board, transport, signal: ending.signal });
    await persist("Preparing", patience, async () => wired.parts.prepare?.());
    if (!wired.parts.watchesProgress) void hearing.stop();
    serving = wired.log;
  }

  const checkReady = async (): Promise<unknown> => requireReady().refreshHead();
  const app = await front({ settings, logger, transport, board, invoke, checkReady });
  const url = await app.listen({ port: settings.port, host: settings.host });
  const ready = startUp();
  return {
    url,
    ready,
    async stop() {
      await app.close();
      ending.abort();
      await ready.catch(() => undefined);
      await Promise.all(started.map(({ stop }) => stop()));
      await client.close();
    },
  };
}

import { setTimeout as sleep } from "node:timers/promises";
import type { Actor, Commit } from "@retort/contracts";
import { StoreUnavailable } from "./log/documents.js";
import type { EventLog } from "./log/event-log.js";

export type EventMeta = Pick<Commit, "time" | "actor" | "cause">;

/** How the state of a stream follows from its events. Both parts are pure. */
export interface Evolution<State, Event> {
  initial: State;
  evolve: (state: State, event: Event, meta: EventMeta) => State;
}

export interface Loaded<State> {
  state: State;
  version: number;
  /** Of the stream's last commit, or 0. */
  position: number;
}

/** On whose behalf a command runs. */
export interface Origin {
  actor: Actor | null;
  /** The event that a reaction is answering. */
  cause?: string;
  /** A command that comes again with the same key adds nothing, and gets the events of its first run. */
  once?: string | null;
}

export interface Executed<State, Event> extends Loaded<State> {
  events: Event[];
  /** Differs from the stream asked for when `once` found a first run that had picked another. */
  stream: string;
}

export type Decision<Event> = Event[] | { events: Event[]; claims: string[] };
type Decide<State, Event> = (state: State, version: number) => Decision<Event> | Promise<Decision<Event>>;

export interface Aggregate<State, Event> {
  load: (stream: string) => Promise<Loaded<State>>;
  /** Loads, decides and appends. After a lost race it decides again on the newer state. */
  execute: (stream: string, origin: Origin, decide: Decide<State, Event>) => Promise<Executed<State, Event>>;
  /** One command for several streams. It is tried on each first, so that a refusal by one changes none. */
  executeAll: (
    origin: Origin,
    deciders: ReadonlyMap<string, Decide<State, Event>>,
  ) => Promise<Executed<State, Event>[]>;
}

const MAX_ATTEMPTS = 50;

export function replay<State, Event>(
  { initial, evolve }: Evolution<State, Event>,
  commits: readonly Commit<Event>[],
  from: Loaded<State> = { state: initial, version: 0, position: 0 },
): Loaded<State> {
  let { state } = from;
  for (const commit of commits) for (const event of commit.events) state = evolve(state, event, commit);
  const { version, position } = commits.at(-1) ?? from;
  return { state, version, position };
}

/** Runs `attempt` until it gives a result. Undefined means that it lost a race for a version or a claim. */
export async function untilUncontested<Result>(
  what: string,
  attempt: () => Promise<Result | undefined>,
): Promise<Result> {
  for (let count = 0; count < MAX_ATTEMPTS; count++) {
    const result = await attempt();
    if (result !== undefined) return result;
    await sleep(Math.random() * 2 * count);
  }
  throw new StoreUnavailable(`${what} was changed by others ${MAX_ATTEMPTS} times in a row.`);
}

/** With `remember`, states stay in memory and a load reads only what is new: for the few long streams that every request needs. */
export function openAggregate<State, Event>(
  log: EventLog<Event>,
  evolution: Evolution<State, Event>,
  { remember = false } = {},
): Aggregate<State, Event> {
  const remembered = new Map<string, Loaded<State>>();
  const turns = new Map<string, Promise<unknown>>();

  function keep(stream: string, loaded: Loaded<State>): Loaded<State> {
    if (remember && loaded.version > (remembered.get(stream)?.version ?? 0)) remembered.set(stream, loaded);
    return loaded;
  }

  async function load(stream: string): Promise<Loaded<State>> {
    const known = remembered.get(stream);
    const commits = await log.load(stream, known?.version);
    const last = commits.at(-1);
    if (remember && last) await log.confirm(last);
    return keep(stream, replay(evolution, commits, known));
  }

  async function attempt(
    stream: string,
    { actor, cause, once }: Origin,
    decide: Decide<State, Event>,
  ): Promise<Executed<State, Event> | undefined> {
    const loaded = await load(stream);
    const requestClaims = once ? [`request:${once}`] : [];
    const first = requestClaims[0] && (await log.claimant(requestClaims[0]));
    if (first) return { ...(await load(first.stream)), events: first.events, stream: first.stream };

    const decision = await decide(loaded.state, loaded.version);
    const { events, claims } = Array.isArray(decision) ? { events: decision, claims: [] } : decision;
    if (events.length === 0) return { ...loaded, events, stream };
    const version = loaded.version + 1;
    const commit = await log.append({ stream, version, actor, cause, events, claims: [...claims, ...requestClaims] });
    return commit ? { ...keep(stream, replay(evolution, [commit], loaded)), events, stream } : undefined;
  }

  const execute: Aggregate<State, Event>["execute"] = (stream, origin, decide) => {
    // Commands on one stream take turns within a process, so that only other replicas can make them retry.
    const run = (): Promise<Executed<State, Event>> => untilUncontested(stream, () => attempt(stream, origin, decide));
    const result = (turns.get(stream) ?? Promise.resolve()).then(run);
    const turn: Promise<unknown> = result
      .catch(() => undefined)
      .then(() => turns.get(stream) === turn && turns.delete(stream));
    turns.set(stream, turn);
    return result;
  };

  return {
    load,
    execute,
    async executeAll(origin, deciders) {
      for (const [stream, decide] of deciders.size > 1 ? deciders : []) {
        const { state, version } = await load(stream);
        await decide(state, version);
      }
      const originFor = (stream: string): Origin => ({ ...origin, once: origin.once && `${origin.once} ${stream}` });
      return Promise.all([...deciders].map(([stream, decide]) => execute(stream, originFor(stream), decide)));
    },
  };
}

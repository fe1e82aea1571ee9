import { type Commit, LISTENS_TO, type ServiceName } from "@retort/contracts";
import {
  type Board,
  type Consumer,
  type EventLog,
  follow,
  type Member,
  openConsumer,
  type Projection,
  projectionCheckpoints,
  type Reaction,
  type Running,
  type Transport,
  workCheckpoints,
} from "@retort/event-store";

interface FlowOptions<Event> extends Member {
  name: ServiceName;
  log: EventLog<Event>;
  board: Board;
  transport: Transport;
  projections: Projection[];
  reactions: Reaction[];
}

const POLL_MS = 2000;
/** Without replicas, only a write that failed and was stored even so is left to find. */
const LOCAL_POLL_MS = 20_000;

async function openProjectors<Event>(flow: FlowOptions<Event>): Promise<Map<ServiceName, Consumer>> {
  const { name, db, board, transport, projections } = flow;
  const consumers = new Map<ServiceName, Consumer>();
  for (const source of [name, ...LISTENS_TO[name].filter((other) => other !== "import")]) {
    const own = projections.filter((projection) => projection.source === source);
    const onAdvance = (position: number): void => {
      board.note({ listener: name, source, position });
      transport.announce({ listener: name, source, position });
    };
    const handle = async (commits: Commit[]): Promise<boolean> =>
      (await Promise.all(own.map(({ apply }) => apply(commits)))).includes(true);
    const names = { name: source, spanName: `project ${source}` };
    const consumer = await openConsumer({
      ...names,
      checkpoints: projectionCheckpoints(db),
      alone: transport.local,
      handle,
      onAdvance,
    });
    onAdvance(consumer.position());
    consumers.set(source, consumer);
  }
  return consumers;
}

async function openReactors<Event>({ db, reactions }: FlowOptions<Event>): Promise<Map<ServiceName, Consumer>> {
  const consumers = new Map<ServiceName, Consumer>();
  for (const { source, react } of reactions) {
    const handle = async (commits: Commit[]): Promise<boolean> => {
      for (const [index, commit] of commits.entries()) await react(commit, commits.slice(index + 1));
      // A reaction knows what it has answered, so its checkpoint only saves time and need not be waited for.
      return false;
    };
    consumers.set(source, await openConsumer({ name: `react to ${source}`, checkpoints: workCheckpoints(db), handle }));
  }
  return consumers;
}

/**
 * Sets a service's events going: out to the transport, and in to its projections and reactions. Its own events reach its
 * projections straight from the log, so it serves its own writes while the transport is down.
 */
export async function startEventFlow<Event>(flow: FlowOptions<Event>): Promise<Running> {
  const { name, log, transport, db, logger } = flow;
  const [projectors, reactors] = await Promise.all([openProjectors(flow), openReactors(flow)]);
  const own = projectors.get(name) as Consumer;
  projectors.delete(name);

  const member = { db, logger };
  const running = [
    follow<unknown>(log, own, logger),
    transport.publish(name, log, member),
    transport.subscribe(`${name}.projections`, projectors, member),
    ...(reactors.size > 0 ? [transport.subscribe(`${name}.reactions`, reactors, member)] : []),
  ];
  // A commit wakes those who follow the log. This finds the ones whose writer died before it could.
  const polling = setInterval(
    () => void log.refreshHead().catch(() => undefined),
    transport.local ? LOCAL_POLL_MS : POLL_MS,
  ).unref();
  return {
    async stop() {
      clearInterval(polling);
      await Promise.all(running.map(({ stop }) => stop()));
    },
  };
}

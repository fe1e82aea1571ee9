import { LISTENS_TO, type ServiceName } from "@retort/contracts";
import type { Board, Transport } from "@retort/event-store";

const HEARING_MS = 5000;

interface CatchUp {
  name: ServiceName;
  ownHead: number;
  board: Board;
  transport: Transport;
  signal: AbortSignal;
}

/**
 * Waits until a starting service's read models show what was there before it started: half-built ones would give wrong
 * totals and apply old access rules. It does not wait for a service, or a transport, that is down.
 */
export async function catchUp({ name, ownHead, board, transport, signal }: CatchUp): Promise<void> {
  const sources = LISTENS_TO[name].filter((source) => source !== "import");
  await board.until(() => sources.every((source) => board.position(source, source) !== undefined), HEARING_MS);
  // Its own log first: by the end of a rebuild, the others have come further in theirs.
  const own = { listener: name, source: name, position: ownHead };
  while (!signal.aborted) if (await board.reached([own], 500)) break;
  const others = sources.map((source) => ({ listener: name, source, position: board.position(source, source) ?? 0 }));
  while (!signal.aborted) if (await board.reached(transport.isUp() ? others : [], 500)) return;
}

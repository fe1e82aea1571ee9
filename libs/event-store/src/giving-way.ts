import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

/** A batch of fewer items takes the thread too briefly to matter. */
const BULK = 50;
/** The longest that a batch waits, and the longest that a read counts as small. */
const PATIENCE_MS = 60;

// One event loop serves every service of a process, so this state is the process's.
const claims = new Set<{ until: number }>();
let queue: Promise<void> = Promise.resolve();

/** Has bulk work wait, briefly, until the function that this gives is called. */
export function claimRightOfWay(): () => void {
  const claim = { until: performance.now() + PATIENCE_MS };
  claims.add(claim);
  return () => void claims.delete(claim);
}

/**
 * To be awaited before a batch keeps the thread busy. A small read takes several turns of the event loop, and would
 * otherwise meet another batch in each. Batches go one to a turn, and after the reads that are under way.
 */
export function giveWay(items: number): Promise<void> {
  if (items < BULK) return Promise.resolve();
  const deadline = performance.now() + PATIENCE_MS;
  return (queue = queue.then(async () => {
    await nextTurn();
    while (performance.now() < deadline && [...claims].some(({ until }) => performance.now() < until)) await sleep(1);
  }));
}

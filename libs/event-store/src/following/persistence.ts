import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";

export interface Running {
  stop: () => Promise<void>;
}

/** Waits, but not past the end of whatever the signal belongs to. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

/** Tries until it works or the signal ends it. Background work outlasts an outage this way, and skips nothing. */
export async function persist<Result>(
  what: string,
  { logger, signal }: { logger: Logger; signal: AbortSignal },
  attempt: () => Promise<Result>,
): Promise<Result | undefined> {
  for (let failures = 0; !signal.aborted; failures++) {
    try {
      return await attempt();
    } catch (error) {
      const worthSaying = failures % 30 === 2 && !(signal.aborted as boolean);
      logger[worthSaying ? "warn" : "debug"]({ err: error }, `${what} failed and will be tried again`);
      await pause(Math.min(50 * 2 ** failures, 1000), signal);
    }
  }
  return undefined;
}

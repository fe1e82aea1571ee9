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

/** Runs `step` for as long as it says that there is more, and then again when woken, or after `pollMs` at the latest. */
export function keepDoing(
  what: string,
  { logger, pollMs }: { logger: Logger; pollMs: number },
  step: () => Promise<boolean>,
): Running & { wake: () => void } {
  const ending = new AbortController();
  const { signal } = ending;
  let wake = (): void => undefined;

  async function run(): Promise<void> {
    while (!signal.aborted) {
      const woken = new Promise<void>((resolve) => (wake = resolve));
      if (await persist(what, { logger, signal }, step)) continue;
      const timer = setTimeout(wake, pollMs);
      await woken;
      clearTimeout(timer);
    }
  }

  const done = run();
  return {
    wake: () => wake(),
    async stop() {
      ending.abort();
      wake();
      await done;
    },
  };
}

import { setTimeout as sleep } from "node:timers/promises";

/** Runs a check until it stops throwing. When the time is up, its last failure is the test's. */
export async function eventually<Result>(check: () => Result | Promise<Result>, timeoutMs = 90_000): Promise<Result> {
  for (const deadline = Date.now() + timeoutMs; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

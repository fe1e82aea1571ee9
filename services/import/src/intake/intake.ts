import { Refusal } from "@retort/contracts";
import { Piscina } from "piscina";
import type { Intake, IntakeJob, IntakeResult } from "./worker.js";

export interface IntakePool {
  takeIn: (job: IntakeJob) => Promise<Intake>;
  close: () => Promise<void>;
}

const HEAP_MB = 2048;

export function createIntakePool(): IntakePool {
  const pool = new Piscina<IntakeJob, IntakeResult>({
    filename: new URL("../../dist/intake/worker.js", import.meta.url).href,
    minThreads: 0,
    // Two, so that a small import need not wait while a large one is parsed.
    maxThreads: 2,
    idleTimeout: 10_000,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  return {
    close: () => pool.destroy(),
    async takeIn(job) {
      const result = await pool.run(job).catch((error: unknown) => {
        if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
        throw new Refusal(
          "TOO_LARGE",
          `Reading this import takes more than ${HEAP_MB} MB of memory. Send it in parts.`,
        );
      });
      if ("code" in result) throw new Refusal(result.code, result.message);
      return result;
    },
  };
}

import { constants, getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { ChemistryError, type Outcome } from "../outcome.js";
import type { Slice, WorkerMessage, WorkerSetup } from "./protocol.js";

/** A worker hands back the rest of its slice after this long, so that waiting interactive work gets its turn. */
const SLICE_MS = 80;

/** Runs a slow set-up step off the clock. If it fails, the worker ends and the pool reports its own failure. */
export type Load = <T>(load: () => Promise<T>) => Promise<T>;

/** The worker's side of the pool: sets up once, then answers slices until it is terminated. */
export async function serve(
  setUp: (settings: unknown, load: Load) => Promise<(task: unknown, input: string) => Promise<unknown>>,
): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error("serve() belongs in a worker thread.");
  const { settings, position } = workerData as WorkerSetup<unknown>;
  const post = (message: WorkerMessage): void => port.postMessage(message);

  const load: Load = async (step) => {
    post({ type: "loading" });
    const loaded = await step().catch(die);
    post({ type: "loaded" });
    return loaded;
  };
  const perform = await load(() => setUp(settings, load));
  yieldToOtherThreads();

  async function answer({ task, inputs }: Slice<unknown>): Promise<void> {
    const deadline = performance.now() + SLICE_MS;
    const outcomes: Outcome<unknown>[] = [];
    let spent = false;
    for (const [index, input] of inputs.entries()) {
      Atomics.store(position, 0, index);
      try {
        outcomes.push({ ok: true, value: await perform(task, input) });
      } catch (error) {
        // After a trap or a stray C++ exception, the toolkit's memory cannot be trusted.
        spent = !(error instanceof ChemistryError);
        outcomes.push({ ok: false, error: describe(error) });
      }
      if (spent || performance.now() > deadline) break;
    }
    post({ type: "done", outcomes, spent });
  }
  port.on("message", (slice: Slice<unknown>) => void answer(slice));
}

function describe(error: unknown): string {
  if (error instanceof ChemistryError) return error.message;
  return `The structure crashed the chemistry toolkit${error instanceof Error ? ` (${error.message})` : ""}.`;
}

function die(cause: unknown): Promise<never> {
  return new Promise(() => {
    setImmediate(() => {
      throw cause;
    });
  });
}

/** Only Linux keeps a priority for each thread: elsewhere this would slow the whole process. */
function yieldToOtherThreads(): void {
  if (process.platform !== "linux") return;
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // Some sandboxes forbid it, and the work is the same at any priority.
  }
}

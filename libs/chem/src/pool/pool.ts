import { Worker } from "node:worker_threads";
import type { Outcome } from "../outcome.js";
import type { Slice, WorkerMessage, WorkerSetup } from "./protocol.js";

export type Priority = "interactive" | "bulk";

export interface PoolOptions {
  script: URL;
  settings: unknown;
  threads: number;
  /** For one input. */
  timeLimitMs: number;
  /** How long a worker without work is kept. */
  idleMs: number;
  /** The last worker stays, however long it has no work. */
  staysWarm?: boolean;
}

export interface Pool<Task> {
  /** One outcome for each input, in order. Rejects only when the pool itself fails. */
  run(task: Task, inputs: readonly string[], priority: Priority): Promise<Outcome<unknown>[]>;
  close(): Promise<void>;
}

interface Job<Task> extends Slice<Task> {
  priority: Priority;
  outcomes: Outcome<unknown>[];
  /** Positions of the inputs that no worker holds, last first. */
  waiting: number[];
  unanswered: number;
  resolve(outcomes: Outcome<unknown>[]): void;
  reject(cause: Error): void;
}

interface Thread<Task> {
  worker: Worker;
  position: Int32Array;
  loading: boolean;
  work?: { job: Job<Task>; positions: number[] };
  /** The time limit while it has work, the idle time otherwise. */
  timer?: NodeJS.Timeout;
}

const SLICE_INPUTS = 48;
const SLICE_CHARACTERS = 256 * 1024;

/**
 * Runs lists of inputs on worker threads. General pools time and fail a whole message; this one sends inputs in slices
 * and still fails only the one that hung or crashed its worker.
 */
export function createPool<Task>(options: PoolOptions): Pool<Task> {
  const threads = new Set<Thread<Task>>();
  const stopping = new Set<Promise<unknown>>();
  const queues: Record<Priority, Set<Job<Task>>> = { interactive: new Set(), bulk: new Set() };
  let closed = false;

  function dispatch(): void {
    for (;;) {
      const [job] = queues.interactive.size > 0 ? queues.interactive : queues.bulk;
      if (!job) return;
      let thread = [...threads].find(({ work }) => !work);
      try {
        if (!thread && threads.size < options.threads) thread = start();
      } catch (cause) {
        fail(job, new Error("A chemistry worker could not start.", { cause }));
        continue;
      }
      if (!thread) return;
      assign(thread, job);
    }
  }

  function assign(thread: Thread<Task>, job: Job<Task>): void {
    const positions: number[] = [];
    const inputs: string[] = [];
    const share = Math.min(SLICE_INPUTS, Math.ceil(job.inputs.length / options.threads));
    for (let characters = 0; inputs.length < share && characters < SLICE_CHARACTERS;) {
      const position = job.waiting.pop();
      if (position === undefined) break;
      const input = job.inputs[position] ?? "";
      positions.push(position);
      inputs.push(input);
      characters += input.length;
    }
    // Back of the queue: a long job takes turns with the others of its priority.
    queues[job.priority].delete(job);
    if (job.waiting.length > 0) queues[job.priority].add(job);
    thread.work = { job, positions };
    Atomics.store(thread.position, 0, 0);
    thread.worker.ref();
    thread.worker.postMessage({ task: job.task, inputs } satisfies Slice<Task>);
    watch(thread);
  }

  function start(): Thread<Task> {
    const position = new Int32Array(new SharedArrayBuffer(4));
    const workerData: WorkerSetup<unknown> = { settings: options.settings, position };
    // The parent's flags (--input-type, --import) are about its own entry point, and can keep a worker from starting.
    const worker = new Worker(options.script, { workerData, execArgv: [] });
    const thread: Thread<Task> = { worker, position, loading: true };
    worker.on("message", (message: WorkerMessage) => receive(thread, message));
    worker.on("error", (cause) => died(thread, cause));
    worker.on("exit", (code) => died(thread, new Error(`The worker exited with code ${code}.`)));
    threads.add(thread);
    return thread;
  }

  function watch(thread: Thread<Task>): void {
    clearTimeout(thread.timer);
    if (!thread.work) {
      thread.worker.unref();
      const retire = (): void => {
        if (threads.size > 1 || !options.staysWarm) stop(thread);
      };
      thread.timer = setTimeout(retire, options.idleMs).unref();
    } else if (!thread.loading) {
      const reason = `The structure took longer than the limit of ${options.timeLimitMs / 1000} seconds to process.`;
      const { work } = thread;
      // After a stall of this thread, timers run before messages: let an answer that is already here be read first.
      const expire = (): void => {
        if (thread.work === work && !thread.loading && threads.has(thread)) blame(thread, reason);
      };
      thread.timer = setTimeout(() => setImmediate(expire), options.timeLimitMs);
    }
  }

  function receive(thread: Thread<Task>, message: WorkerMessage): void {
    if (!threads.has(thread)) return;
    if (message.type === "done") settle(thread, message.outcomes);
    else thread.loading = message.type === "loading";
    if (message.type === "done" && message.spent) stop(thread);
    else watch(thread);
    dispatch();
  }

  /** Records outcomes by their place in the thread's slice, and puts the rest of the slice back. */
  function settle(thread: Thread<Task>, outcomes: readonly (Outcome<unknown> | undefined)[]): void {
    if (!thread.work) return;
    const { job, positions } = thread.work;
    delete thread.work;
    if (job.unanswered === 0) return;
    for (const [index, position] of [...positions.entries()].reverse()) {
      const outcome = outcomes[index];
      if (outcome) {
        job.outcomes[position] = outcome;
        job.unanswered--;
      } else job.waiting.push(position);
    }
    if (job.waiting.length > 0) queues[job.priority].add(job);
    if (job.unanswered === 0) job.resolve(job.outcomes);
  }

  function blame(thread: Thread<Task>, error: string): void {
    const outcomes: Outcome<unknown>[] = [];
    outcomes[Atomics.load(thread.position, 0)] = { ok: false, error };
    settle(thread, outcomes);
    stop(thread);
    dispatch();
  }

  function died(thread: Thread<Task>, cause: Error): void {
    if (!threads.has(thread)) return;
    if (!thread.loading) {
      blame(thread, "The structure crashed the chemistry toolkit.");
      return;
    }
    if (thread.work) fail(thread.work.job, new Error("A chemistry worker could not start.", { cause }));
    stop(thread);
    dispatch();
  }

  function fail(job: Job<Task>, cause: Error): void {
    queues[job.priority].delete(job);
    job.unanswered = 0;
    job.reject(cause);
  }

  function stop(thread: Thread<Task>): void {
    clearTimeout(thread.timer);
    threads.delete(thread);
    const stopped = thread.worker.terminate().finally(() => stopping.delete(stopped));
    stopping.add(stopped);
  }

  return {
    run(task, inputs, priority) {
      if (closed) return Promise.reject(new Error("The chemistry workers are closed."));
      if (inputs.length === 0) return Promise.resolve([]);
      return new Promise((resolve, reject) => {
        const waiting = inputs.map((_, index) => inputs.length - 1 - index);
        const outcomes = new Array<Outcome<unknown>>(inputs.length);
        queues[priority].add({ task, inputs, priority, outcomes, waiting, unanswered: inputs.length, resolve, reject });
        dispatch();
      });
    },
    async close() {
      closed = true;
      const running = [...threads].flatMap(({ work }) => (work ? [work.job] : []));
      for (const job of [...running, ...queues.interactive, ...queues.bulk]) {
        fail(job, new Error("The chemistry workers were closed before the work was done."));
      }
      threads.forEach(stop);
      await Promise.all(stopping);
    },
  };
}

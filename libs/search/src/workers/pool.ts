import { Worker } from "node:worker_threads";
import { QueryError, SearchTimeout } from "../errors.js";
import { PAGE_WORDS } from "../store/layout.js";
import type { Store } from "../store/store.js";
import { type Hits, now, type Question, type Reply, type Task, type WorkerSetup } from "./protocol.js";

/** A search that lasts this long is worth a second worker. */
const HARD_MS = 2;
/** A worker that has not made way this long after another search began to wait is inside one long match. */
const STUCK_MS = 30;
/** A worker that has not stopped by itself this long after the time limit is inside RDKit, and is replaced. */
const GRACE_MS = 250;
/** Workers beyond `threads` that may be started to get past stuck ones, and how long they are kept without work. */
const SPARE_WORKERS = 2;
const SPARE_IDLE_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1 - GRACE_MS;

interface Search {
  task: Task;
  parts: Hits[];
  /** The workers that are on it now. */
  running: number;
  started: number;
  /** When it last began to wait for a worker. */
  queued: number;
  /** Time that workers have spent on it. The search that has had least goes first. */
  served: number;
  settle(outcome: Hits[] | Error): void;
  /** Called once it is settled and no worker is on it. */
  release(): void;
}

interface Seat {
  worker: Worker;
  ready: boolean;
  search: Search | undefined;
  since: number;
  timer: NodeJS.Timeout | undefined;
}

/** Shares worker threads among searches. Workers start when there is work, and only a search keeps the process alive. */
export class Pool {
  private readonly seats = new Set<Seat>();
  private readonly searches = new Set<Search>();
  private readonly waiting = new Int32Array(new SharedArrayBuffer(4));
  private review: NodeJS.Timeout | undefined;
  private lastSearch = 0;
  closed = false;

  constructor(
    private readonly store: Store,
    private readonly threads: number,
  ) {}

  /** Resolves with every worker's share of the hits, in no order. */
  run(question: Question, timeLimitMs: number): Promise<Hits[]> {
    if (this.closed) return Promise.reject(closedError());
    const { snapshot, release } = this.store.read();
    const started = now();
    const limit = Math.min(timeLimitMs, LONGEST_TIMER_MS);
    const cursor = new Int32Array(new SharedArrayBuffer(4));
    const task = { search: ++this.lastSearch, question, snapshot, cursor, deadline: started + limit };
    return new Promise((resolve, reject) => {
      const settle = (outcome: Hits[] | Error): void => {
        if (!this.searches.delete(search)) return;
        clearTimeout(timer);
        Atomics.store(cursor, 0, snapshot.segments.length);
        if (search.running === 0) release();
        const left = Math.max(0, task.deadline - now());
        for (const seat of this.seats) if (seat.search === search) this.stopAfter(seat, left + GRACE_MS);
        if (Array.isArray(outcome)) resolve(outcome);
        else if (!(outcome instanceof SearchTimeout)) reject(outcome);
        else reject(new SearchTimeout(`The search did not finish within its limit of ${timeLimitMs} ms.`));
      };
      const timer = setTimeout(() => {
        settle(new SearchTimeout());
        this.dispatch();
      }, limit);
      const search: Search = { task, parts: [], running: 0, started, queued: started, served: 0, settle, release };
      this.searches.add(search);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.review);
    for (const search of this.searches) search.settle(closedError());
    await Promise.all([...this.seats].map((seat) => this.stop(seat)));
  }

  /** Gives work to idle workers, starts more if they are needed, and looks again later if time could change that. */
  private dispatch(): void {
    clearTimeout(this.review);
    if (this.closed) return;
    const time = now();
    const seats = [...this.seats];
    const idle = seats.filter((seat) => seat.ready && !seat.search);
    const unserved = [...this.searches].filter((search) => search.running === 0).sort((a, b) => a.served - b.served);
    let busy = seats.filter((seat) => seat.search).length;
    let starting = seats.filter((seat) => !seat.ready).length;
    const place = (search: Search, most: number): boolean => {
      if (busy >= most) return false;
      busy++;
      const seat = idle.shift();
      if (seat) this.assign(seat, search, time);
      else if (starting > 0) starting--;
      else if (this.seats.size < most) this.start();
      return seat !== undefined;
    };

    const stuck = busy >= this.threads && seats.every((seat) => !seat.search || time - seat.since > STUCK_MS);
    const left = unserved.filter((search) => {
      // A spare is started only after the busy workers have had their chance to make way.
      const mayUseSpare = stuck && (idle.length > 0 || time - search.queued > STUCK_MS);
      return !place(search, this.threads + (mayUseSpare ? SPARE_WORKERS : 0));
    });
    Atomics.store(this.waiting, 0, left.length);

    const divisible = [...this.searches].filter((search) => search.running > 0 && hasSegmentsLeft(search));
    for (const search of left.length > 0 ? [] : divisible) {
      if (time - search.started < HARD_MS) continue;
      const most = Math.min(this.threads, busy + search.task.snapshot.segments.length - 1);
      while (busy < most) place(search, most);
    }

    const mayDivide = busy < this.threads && divisible.some((search) => time - search.started < HARD_MS);
    if (left.length > 0 || mayDivide) {
      this.review = setTimeout(() => this.dispatch(), mayDivide ? HARD_MS : STUCK_MS / 2).unref();
    }
  }

  private assign(seat: Seat, search: Search, time: number): void {
    clearTimeout(seat.timer);
    seat.search = search;
    seat.since = time;
    search.running++;
    seat.worker.postMessage(search.task);
  }

  private start(): void {
    const { arena } = this.store;
    const workerData: WorkerSetup = {
      memory: arena.memory,
      scratch: arena.allocate(PAGE_WORDS),
      waiting: this.waiting,
    };
    // The parent's flags may load tracing or name an input type, and neither suits a worker.
    const worker = new Worker(new URL("../../dist/workers/worker.js", import.meta.url), { workerData, execArgv: [] });
    const seat: Seat = { worker, ready: false, search: undefined, since: 0, timer: undefined };
    this.seats.add(seat);
    let failure = new Error("A search worker stopped.");
    worker.on("message", (reply: Reply) => this.receive(seat, reply));
    worker.on("error", (cause) => (failure = new Error(`A search worker failed: ${cause.message}`, { cause })));
    worker.on("exit", () => {
      arena.free(workerData.scratch, PAGE_WORDS);
      clearTimeout(seat.timer);
      const unexpected = this.seats.delete(seat);
      // A worker that cannot start would otherwise be started again for as long as anything waits.
      if (unexpected && !seat.ready) for (const search of this.searches) search.settle(failure);
      seat.search?.settle(failure);
      this.vacate(seat);
      this.dispatch();
    });
    worker.unref();
  }

  private receive(seat: Seat, reply: Reply): void {
    if (!this.seats.has(seat)) return;
    const { search } = seat;
    seat.ready = true;
    if (reply.kind === "hits") search?.parts.push(reply.hits);
    else if (reply.kind === "unreadable") search?.settle(new QueryError(reply.message));
    else if (reply.kind === "late") search?.settle(new SearchTimeout());
    this.vacate(seat);
    if (search?.running === 0 && !hasSegmentsLeft(search)) search.settle(search.parts);
    clearTimeout(seat.timer);
    if (this.seats.size > this.threads) {
      seat.timer = setTimeout(() => this.seats.size > this.threads && void this.stop(seat), SPARE_IDLE_MS).unref();
    }
    this.dispatch();
  }

  private vacate(seat: Seat): void {
    const { search } = seat;
    if (!search) return;
    seat.search = undefined;
    search.queued = now();
    search.served += search.queued - seat.since;
    if (--search.running === 0 && !this.searches.has(search)) search.release();
  }

  private stopAfter(seat: Seat, delayMs: number): void {
    seat.timer = setTimeout(() => void this.stop(seat), delayMs).unref();
  }

  private async stop(seat: Seat): Promise<void> {
    this.seats.delete(seat);
    seat.worker.ref();
    await seat.worker.terminate();
  }
}

function hasSegmentsLeft({ task }: Search): boolean {
  return Atomics.load(task.cursor, 0) < task.snapshot.segments.length;
}

function closedError(): Error {
  return new Error("The structure index is closed.");
}

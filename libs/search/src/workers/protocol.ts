import type { Snapshot } from "../store/layout.js";
import type { SubstructureQuery } from "../types.js";

export type Question =
  { kind: "substructure"; query: SubstructureQuery } | { kind: "similar"; morgan: number[]; threshold: number };

export interface WorkerSetup {
  memory: WebAssembly.Memory;
  /** The address of the worker's own page. */
  scratch: number;
  /** Not zero while a search waits for a worker. */
  waiting: Int32Array;
}

/** One worker's turn at a search: it claims segments until none is left, or until it should make way. */
export interface Task {
  search: number;
  question: Question;
  snapshot: Snapshot;
  /** The next segment to claim, shared by all workers on the search. */
  cursor: Int32Array;
  /** On the clock of `now`. */
  deadline: number;
}

export interface Hits {
  slots: Uint32Array;
  /** Empty for a substructure search. */
  scores: Float64Array;
}

export type Reply =
  { kind: "ready" } | { kind: "hits"; hits: Hits } | { kind: "unreadable"; message: string } | { kind: "late" };

/** Milliseconds on a monotonic clock that all threads share. */
export function now(): number {
  const [seconds, nanoseconds] = process.hrtime();
  return seconds * 1e3 + nanoseconds / 1e6;
}

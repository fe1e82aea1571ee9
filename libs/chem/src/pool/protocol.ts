import type { Outcome } from "../outcome.js";

export interface Slice<Task> {
  task: Task;
  inputs: readonly string[];
}

export interface WorkerSetup<Settings> {
  settings: Settings;
  /** Shared memory with the position in the slice of the input being worked on, which outlives a killed worker. */
  position: Int32Array;
}

export type WorkerMessage =
  /** Loading a toolkit is no structure's fault: between these two the clock stands, and a death is the pool's. */
  | { type: "loading" }
  | { type: "loaded" }
  /** Outcomes for the first inputs of the slice, at least one. A `spent` worker must be replaced. */
  | { type: "done"; outcomes: Outcome<unknown>[]; spent: boolean };

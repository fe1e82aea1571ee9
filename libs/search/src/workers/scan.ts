import type { Snapshot } from "../store/layout.js";

export interface Found {
  slots: number[];
  scores: number[];
}

/** A search made ready for one worker. */
export interface Scan {
  /** Called at the start of each turn, as another search may have used the scratch space since the last. */
  begin(): void;
  /** Adds the hits of one segment. */
  segment(snapshot: Snapshot, index: number, found: Found): void;
}

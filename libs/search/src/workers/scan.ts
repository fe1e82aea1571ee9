import type { Snapshot } from "../store/layout.js";
import type { Hits } from "./protocol.js";

export interface Found {
  slots: number[];
  scores: number[];
}

export function hitsOf({ slots, scores }: Found): Hits {
  return { slots: new Uint32Array(slots), scores: new Float64Array(scores) };
}

/** A search made ready for one thread. */
export interface Scan {
  /** Called at the start of each turn, as another search may have used the scratch space since the last. */
  begin(): void;
  /** Adds the hits of one segment. */
  segment(snapshot: Snapshot, index: number, found: Found): void;
}

import { PAGE_WORDS } from "../store/layout.js";
import type { Store } from "../store/store.js";
import { Bitmaps } from "./bitmaps.js";
import type { Hits } from "./protocol.js";
import { type Found, hitsOf } from "./scan.js";
import { similarityScan } from "./similarity-scan.js";

/** Together these keep the calling thread for about half a millisecond. */
const MOST_COLUMNS = 16_384;
const MOST_HITS = 2000;

/**
 * Runs a similarity search on the calling thread, when that is quicker than waking a worker. Gives nothing for one that
 * is too large.
 */
export function createQuickScan(store: Store): (morgan: readonly number[], threshold: number) => Hits | undefined {
  let bitmaps: Bitmaps | undefined;
  return (morgan, threshold) => {
    bitmaps ??= new Bitmaps(store.arena.memory, store.arena.allocate(PAGE_WORDS));
    const { snapshot, release } = store.read();
    // Nothing can be written before this returns.
    release();
    if (snapshot.segments.length * morgan.length > MOST_COLUMNS) return undefined;
    bitmaps.see(store.arena.bytes);
    const scan = similarityScan(bitmaps, morgan, threshold);
    const found: Found = { slots: [], scores: [] };
    scan.begin();
    for (let index = 0; index < snapshot.segments.length; index++) {
      scan.segment(snapshot, index, found);
      if (found.slots.length > MOST_HITS) return undefined;
    }
    return hitsOf(found);
  };
}

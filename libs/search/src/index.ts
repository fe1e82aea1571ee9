import { availableParallelism } from "node:os";
import { morganBitsOf } from "./entry-format.js";
import { Store } from "./store/store.js";
import type { SearchOptions, StructureIndex } from "./types.js";
import { mergeHits } from "./workers/merge.js";
import { Pool } from "./workers/pool.js";
import type { Hits, Question } from "./workers/protocol.js";
import { createQuickScan } from "./workers/quick-scan.js";

export { QueryError, SearchTimeout } from "./errors.js";
export type { SearchOptions, SimilarityHits, StructureIndex, SubstructureQuery } from "./types.js";

/** Each worker holds its own RDKit, and past this many a search gains little. */
const MOST_DEFAULT_THREADS = 8;

/** An empty index. `threads` is how many cores its searches may use together. */
export function createStructureIndex(options: { threads?: number } = {}): StructureIndex {
  const { threads = Math.min(availableParallelism(), MOST_DEFAULT_THREADS) } = options;
  if (!Number.isInteger(threads) || threads < 1) throw new RangeError(`threads must be 1 or more, not ${threads}.`);
  const store = new Store();
  const pool = new Pool(store, threads);
  const quickScan = createQuickScan(store);

  async function search(question: Question, { timeLimitMs }: SearchOptions): Promise<Hits> {
    if (!(timeLimitMs > 0)) throw new RangeError(`timeLimitMs must be more than 0, not ${timeLimitMs}.`);
    const quick = question.kind === "similar" && !pool.closed && quickScan(question.morgan, question.threshold);
    return mergeHits(quick ? [quick] : await pool.run(question, timeLimitMs));
  }

  return {
    put: (slot, entry) => store.put(slot, entry),
    remove: (slot) => store.remove(slot),
    async substructure({ text, readAs }, limits) {
      return (await search({ kind: "substructure", query: { text, readAs } }, limits)).slots;
    },
    async similar(entry, threshold, limits) {
      if (!(threshold >= 0 && threshold <= 1)) throw new RangeError(`threshold must be from 0 to 1, not ${threshold}.`);
      return search({ kind: "similar", morgan: morganBitsOf(entry), threshold }, limits);
    },
    stats: () => ({ size: store.size, bytes: store.bytes }),
    close: () => pool.close(),
  };
}

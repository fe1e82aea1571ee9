import { useEffect, useRef, useState } from "react";
import { cache } from "./cache.js";

export interface Progress<Item> {
  total: number;
  done: number;
  failures: { item: Item; message: string }[];
  running: boolean;
}

interface Batch<Item> {
  progress: Progress<Item> | undefined;
  /** Resolves to whether every item went through. */
  run: (items: Item[], write: (item: Item) => Promise<unknown>, lanes?: number) => Promise<boolean>;
  stop: () => void;
}

/** One write for each of many items. A failure is kept and the rest go on; leaving the page stops it. */
export function useBatch<Item>(): Batch<Item> {
  const [progress, setProgress] = useState<Progress<Item>>();
  const current = useRef<AbortController>(null);
  useEffect(() => () => current.current?.abort(), []);

  const run: Batch<Item>["run"] = async (items, write, lanes = 4) => {
    const { signal } = (current.current = new AbortController());
    const state: Progress<Item> = { total: items.length, done: 0, failures: [], running: true };
    const queue = items.values();
    async function lane(): Promise<void> {
      for (const item of queue) {
        if (signal.aborted) return;
        await write(item).then(
          () => state.done++,
          (error: unknown) => state.failures.push({ item, message: (error as Error).message }),
        );
        setProgress({ ...state });
      }
    }
    setProgress({ ...state });
    await Promise.all(Array.from({ length: lanes }, lane));
    await cache.invalidateQueries();
    setProgress({ ...state, running: false });
    return state.done === items.length;
  };
  return { progress, run, stop: () => current.current?.abort() };
}

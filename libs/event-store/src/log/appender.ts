import type { Commit } from "@retort/contracts";
import { type Commits, isDurable, toDocument } from "./documents.js";
import { firstDuplicate } from "./duplicate-key.js";

export interface Submission<Event> {
  commit: Commit<Event>;
  claims: string[] | undefined;
  bytes: number;
}

interface Waiting<Event> extends Submission<Event> {
  /** Null when the stream's version or a claim was taken. */
  resolve: (commit: Commit<Event> | null) => void;
  reject: (error: unknown) => void;
}

interface Head {
  /** The last position known to be taken. */
  known: () => number;
  refresh: () => Promise<number>;
}

const BATCH = 1000;

/**
 * Gives commits their positions and stores them, all that are waiting in one insert. A position is tried only after the
 * one before it was seen taken, and `_id` decides between replicas, so the log has no holes for a reader to step over.
 */
export function createAppender<Event>(
  commits: Commits<Event>,
  head: Head,
  onStored: (stored: Submission<Event>[]) => void,
): (submission: Submission<Event>) => Promise<Commit<Event> | null> {
  const queue: Waiting<Event>[] = [];
  let draining = false;
  let floor = 0;

  function acknowledge(count: number): void {
    const stored = queue.splice(0, count);
    if (count > 0) onStored(stored);
    for (const { commit, resolve } of stored) resolve(commit);
  }

  /** The insert may or may not have happened, and may have stopped half-way. */
  async function settleAmbiguous(batch: Waiting<Event>[], error: unknown): Promise<void> {
    let stored = 0;
    try {
      for (const { commit } of batch) {
        if (!(await isDurable(commits, commit))) break;
        stored++;
      }
    } catch {
      // Still unknown: the callers hear of the first error.
    }
    acknowledge(stored);
    for (const { reject } of queue.splice(0)) reject(error);
  }

  async function insertBatch(): Promise<void> {
    const batch = queue.slice(0, BATCH);
    const first = Math.max(head.known(), floor) + 1;
    const time = new Date();
    batch.forEach((waiting, index) => (waiting.commit = { ...waiting.commit, position: first + index, time }));
    try {
      await commits.insertMany(batch.map(({ commit, claims }) => toDocument(commit, claims)));
      acknowledge(batch.length);
    } catch (error) {
      const duplicate = firstDuplicate(error);
      if (!duplicate) return settleAmbiguous(batch, error);
      acknowledge(duplicate.at);
      if (duplicate.index !== "_id_") return queue.shift()?.resolve(null);
      floor = Math.max(first + duplicate.at, await head.refresh());
    }
  }

  async function drain(): Promise<void> {
    while (queue.length > 0) {
      await insertBatch().catch((error: unknown) => queue.splice(0).forEach(({ reject }) => reject(error)));
    }
    draining = false;
  }

  return (submission) =>
    new Promise((resolve, reject) => {
      queue.push({ ...submission, resolve, reject });
      if (draining) return;
      draining = true;
      queueMicrotask(() => void drain());
    });
}

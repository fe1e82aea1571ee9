import type { Commit } from "@retort/contracts";

export interface Tail<Event> {
  add: (commit: Commit<Event>, bytes: number) => void;
  /** The unbroken run of remembered commits after a position; empty when the next one is not here. */
  after: (position: number, limit: number) => Commit<Event>[];
}

const MAX_BYTES = 1024 * 1024;

/** The commits that this process stored last, so that those who follow the log closely never read it back. */
export function createTail<Event>(): Tail<Event> {
  const entries = new Map<number, { commit: Commit<Event>; bytes: number }>();
  let total = 0;
  return {
    add(commit, bytes) {
      entries.set(commit.position, { commit, bytes });
      total += bytes;
      if (total <= MAX_BYTES) return;
      for (const [position, oldest] of entries) {
        if (total <= MAX_BYTES * 0.75) break;
        entries.delete(position);
        total -= oldest.bytes;
      }
    },
    after(position, limit) {
      const run: Commit<Event>[] = [];
      for (
        let next = entries.get(position + 1);
        next && run.length < limit;
        next = entries.get(next.commit.position + 1)
      ) {
        run.push(next.commit);
      }
      return run;
    },
  };
}

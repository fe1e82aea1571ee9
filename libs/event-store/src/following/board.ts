import type { ServiceName } from "@retort/contracts";

/** The read models of `listener` show the log of `source` up to `position`. */
export interface Mark {
  listener: ServiceName;
  source: ServiceName;
  position: number;
}

/** How far each service has come in each log, as far as this process has heard. */
export interface Board {
  note: (mark: Mark) => void;
  /** Undefined until the listener has been heard from. */
  position: (listener: ServiceName, source: ServiceName) => number | undefined;
  /** Waits until the condition holds, looking again at every new mark. False when the time ran out first. */
  until: (condition: () => boolean, timeoutMs: number) => Promise<boolean>;
  reached: (marks: readonly Mark[], timeoutMs: number) => Promise<boolean>;
  /** Calls back at every new mark. Gives the function that ends this. */
  watch: (listener: () => void) => () => void;
}

export function createBoard(): Board {
  const positions = new Map<string, number>();
  const waiters = new Set<() => void>();
  const position: Board["position"] = (listener, source) => positions.get(`${listener} ${source}`);

  const until: Board["until"] = (condition, timeoutMs) =>
    new Promise((resolve) => {
      const finish = (met: boolean): void => {
        waiters.delete(check);
        clearTimeout(timer);
        resolve(met);
      };
      const check = (): void => {
        if (condition()) finish(true);
      };
      const timer = setTimeout(finish, timeoutMs, false);
      waiters.add(check);
      check();
    });

  return {
    position,
    until,
    watch(listener) {
      waiters.add(listener);
      return () => waiters.delete(listener);
    },
    note(mark) {
      if (mark.position <= (position(mark.listener, mark.source) ?? -1)) return;
      positions.set(`${mark.listener} ${mark.source}`, mark.position);
      for (const check of waiters) check();
    },
    reached: (marks, timeoutMs) =>
      until(() => marks.every((mark) => (position(mark.listener, mark.source) ?? 0) >= mark.position), timeoutMs),
  };
}

import type { GatewayEvent } from "@retort/contracts";
import { type EventLog, type Executed, openAggregate, type Origin } from "@retort/event-store";
import { decide, type DirectoryCommand } from "./decider.js";
import { DIRECTORY, type Directory, directoryEvolution } from "./state.js";

export interface DirectoryStore {
  /** As the database has it now, whichever replica changed it last. */
  current: () => Promise<Directory>;
  /** `command` may be worked out from the state that it will be decided on; undefined means nothing to do. */
  execute: (
    origin: Origin,
    command: DirectoryCommand | ((directory: Directory) => DirectoryCommand | undefined),
  ) => Promise<Executed<Directory, GatewayEvent>>;
}

/** A gateway that is `alone` knows of every commit, so it asks the database only when there is a new one. */
export function openDirectory(log: EventLog<GatewayEvent>, { alone }: { alone: boolean }): DirectoryStore {
  const aggregate = openAggregate(log, directoryEvolution, { remember: true });
  let known: { head: number; state: Directory } | undefined;
  return {
    async current() {
      const head = log.head();
      if (alone && known?.head === head) return known.state;
      const { state } = await aggregate.load(DIRECTORY);
      known = { head, state };
      return state;
    },
    execute: (origin, wanted) =>
      aggregate.execute(DIRECTORY, origin, (directory) => {
        const command = typeof wanted === "function" ? wanted(directory) : wanted;
        return command ? decide(command, directory) : [];
      }),
  };
}

import { expect } from "@jest/globals";
import type { Caller, ErrorCode } from "@retort/contracts";
import type { Evolution } from "@retort/event-store";

interface Outcome<Event> {
  thenExactly: (...events: Event[]) => void;
  thenRefused: (code: ErrorCode, message?: RegExp) => void;
}

export const META = { time: new Date("2024-01-01T00:00:00Z"), actor: null, cause: null };

/** Makes the `given(...events).when(command).thenExactly(...events)` of one decider. */
export function specify<State, Event, Command>(
  { initial, evolve }: Evolution<State, Event>,
  decide: (command: Command, state: State, version: number) => Event[],
): (...history: Event[]) => { when: (command: Command) => Outcome<Event> } {
  return (...history) => ({
    when(command) {
      const run = (): Event[] =>
        decide(
          command,
          history.reduce((state, event) => evolve(state, event, META), initial),
          history.length,
        );
      return {
        thenExactly: (...events) => expect(run()).toEqual(events),
        thenRefused: (code, message = /./) =>
          expect(run).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) })),
      };
    },
  });
}

/** User 2, a member of project 1, unless told otherwise. */
export function aCaller(changes: Partial<Caller> = {}): Caller {
  return {
    userId: 2,
    username: "member",
    displayName: "Member",
    permissions: [],
    memberOf: [1],
    openProjects: [],
    ...changes,
  };
}

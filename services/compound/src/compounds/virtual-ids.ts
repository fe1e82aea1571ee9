import { type CompoundEvent, fold } from "@retort/contracts";
import { type EventLog, openCounter } from "@retort/event-store";
import type { Db } from "mongodb";

/** A name that one living compound holds at a time. When that is deleted, the next generation of the claim is free. */
export function claimOn(name: string, generation = 0): string {
  return `${name}#${generation}`;
}

export function virtualIdName(virtualId: string): string {
  return `id:${fold(virtualId)}`;
}

/** Gives IDs that no compound has ever had, and that are not among `avoided`, which holds folded IDs. */
export type VirtualIdSource = (count: number, avoided?: ReadonlySet<string>) => Promise<string[]>;

export function openVirtualIds(db: Db, log: EventLog<CompoundEvent>): VirtualIdSource {
  const counter = openCounter(db, "virtual IDs");
  return async (count, avoided) => {
    const ids: string[] = [];
    // Imports may have brought any number of IDs of this form, so the steps over taken ones grow.
    for (let extra = 0; ids.length < count; extra = Math.min(extra + Math.ceil(extra / 2) + 1, 5000)) {
      const wanted = Math.max(count - ids.length, extra);
      const first = await counter(wanted);
      const proposed = Array.from({ length: wanted }, (_, index) => `VXN-${String(first + index).padStart(7, "0")}`);
      const taken = await log.holders(proposed.map((id) => claimOn(virtualIdName(id))));
      ids.push(...proposed.filter((id) => !taken.has(claimOn(virtualIdName(id))) && !avoided?.has(fold(id))));
    }
    return ids.slice(0, count);
  };
}

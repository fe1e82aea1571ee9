import { trackChanges } from "@retort/copies";
import type { StructureIndex } from "@retort/search";
import type { Filter } from "mongodb";
import type { CompoundDocument, CompoundViews } from "../compounds/view.js";
import { type Scope, scopeTest } from "./scope.js";

/**
 * Every compound's ordinal, project and audience, in order of creation, beside its structure in the search index. A
 * compound's place here is its slot there. This answers the access rules, and totals and offsets where no other filter
 * applies, without MongoDB.
 */
export interface Roster {
  /** Takes in what the read model had at that checkpoint, whichever replica wrote it. */
  catchUp: (checkpoint: number | undefined) => Promise<void>;
  /** The ordinals of the compounds in scope, ascending; among some slots, or all. */
  select: (scope: Scope, slots?: Uint32Array) => Float64Array;
  ordinalAt: (slot: number) => number;
}

const PROJECTION = { _id: 0, ordinal: 1, projectId: 1, audience: 1, structureAt: 1, "derived.entry": 1 };

/** The first index at which an ascending list is at least `value`. */
export function lowerBound(list: ArrayLike<number>, value: number, length = list.length): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((list[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function openRoster(views: CompoundViews, index: StructureIndex): Roster {
  const ordinals: number[] = [];
  const projects: number[] = [];
  const audiences: number[] = [];

  async function take(filter: Filter<CompoundDocument>, by: string, after: number): Promise<void> {
    const found = views.find(filter, { projection: PROJECTION, batchSize: 1000, hint: { [by]: 1 }, sort: by });
    for await (const view of found) {
      const slot = lowerBound(ordinals, view.ordinal);
      const known = slot < ordinals.length;
      ordinals[slot] = view.ordinal;
      projects[slot] = view.projectId;
      audiences[slot] = view.audience;
      if (view.structureAt <= after) continue;
      if (view.derived?.entry) index.put(slot, view.derived.entry.value());
      else if (known) index.remove(slot);
    }
  }

  return {
    catchUp: trackChanges(async (after, checkpoint) => {
      await Promise.all([
        after > 0 && take({ "seen.compound": { $gt: after }, ordinal: { $lte: after } }, "seen.compound", after),
        // Up to the checkpoint none is missing, so slots stay in the order of creation.
        take({ ordinal: { $gt: after, $lte: checkpoint } }, "ordinal", after),
      ]);
    }),
    ordinalAt: (slot) => ordinals[slot] ?? 0,
    select(scope, slots) {
      const inScope = scopeTest(scope);
      const length = slots?.length ?? ordinals.length;
      const selected = new Float64Array(length);
      let count = 0;
      for (let at = 0; at < length; at++) {
        const slot = slots ? (slots[at] ?? 0) : at;
        if (inScope(projects[slot] ?? 0, audiences[slot] ?? -1)) selected[count++] = ordinals[slot] ?? 0;
      }
      return selected.subarray(0, count);
    },
  };
}

import { createHash } from "node:crypto";
import { readScope } from "@retort/access";
import type { Caller, ExportSelection } from "@retort/contracts";
import { LRUCache } from "lru-cache";
import type { Names } from "../compounds/names.js";
import type { CompoundDocument, CompoundViews } from "../compounds/view.js";
import { criteriaOf } from "./criteria.js";
import { type Condition, scopeOf } from "./filters.js";
import { inOrder, listGroups, type Order } from "./listing.js";
import { lowerBound, type Roster } from "./roster.js";
import { scopeFilter } from "./scope.js";
import { sortOrdinals } from "./sorting.js";
import type { StructureSearch } from "./structure-search.js";

/** Every compound that a request means, in order. A total is its length and a page a slice, so the last costs as the first. */
export interface Selection {
  ordinals: Float64Array;
  sorted: boolean;
  /** Applied again when the documents are read, in case one has just been made private. */
  scope: Condition;
  names: Names;
  /** Turns documents as they are into what they were, for `as_of`. */
  rewind?: (views: CompoundDocument[]) => Promise<CompoundDocument[]>;
  similarityOf?: (ordinal: number) => number | undefined;
}

export type Select = (caller: Caller, request: ExportSelection) => Promise<Selection>;

export interface Sources {
  views: CompoundViews;
  roster: Roster;
  names: () => Promise<Names>;
  search: StructureSearch;
}

/** Up to this many hits are named to MongoDB. More are met here with the list of all that pass the filters. */
const FEW_HITS = 1000;
const CACHE_BYTES = 32 * 1024 * 1024;

export function createSelector({ views, roster, names: currentNames, search }: Sources): Select {
  // Kept for paging. The checkpoints are part of the key, so a list is never used after a visible write.
  const lists = new LRUCache<string, Float64Array>({
    maxSize: CACHE_BYTES,
    sizeCalculation: (list) => list.byteLength + 200,
  });

  async function query(conditions: Condition[], names: Names, order?: Order): Promise<Float64Array> {
    const cacheKey = createHash("sha1")
      .update(JSON.stringify([conditions, names.checkpoints, order]))
      .digest("base64");
    const list = lists.get(cacheKey) ?? inOrder(await listGroups(views, conditions, order), names, order);
    lists.set(cacheKey, list);
    return list;
  }

  return async (caller, request) => {
    const names = await currentNames();
    const narrowed = scopeOf(caller, request, names);
    const scope = scopeFilter(narrowed);
    const lookup = { views, names, visible: scopeFilter(readScope(caller)) };
    const { conditions, order, bySimilarity } = await criteriaOf(request, lookup, new Date());

    const needsRoster = request.structure ? request.searchType !== "dup" : conditions.length === 0 && !order;
    if (needsRoster) await roster.catchUp(names.checkpoints.compound);
    const match = request.structure ? await search(request.structure, request) : undefined;
    const selection = { scope, names, sorted: request.sort !== undefined };
    if (!match || "condition" in match) {
      if (match) conditions.push(match.condition);
      return {
        ...selection,
        ordinals: needsRoster ? roster.select(narrowed) : await query([scope, ...conditions], names, order),
      };
    }

    const hits = roster.select(narrowed, match.slots);
    let ordinals = hits;
    if (hits.length > 0 && (conditions.length > 0 || order)) {
      const named = hits.length <= FEW_HITS ? [{ ordinal: { $in: [...hits] } }] : [];
      const passing = await query([scope, ...conditions, ...named], names, order);
      ordinals = passing.filter((ordinal) => hits[lowerBound(hits, ordinal)] === ordinal);
    }
    const { slots, scores } = match;
    if (!scores) return { ...selection, ordinals };
    const scored = Float64Array.from(slots, roster.ordinalAt);
    const similarityOf = (ordinal: number): number => scores[lowerBound(scored, ordinal)] ?? 0;
    if (bySimilarity) ordinals = sortOrdinals(ordinals, ordinals.map(similarityOf), bySimilarity < 0);
    return { ...selection, ordinals, similarityOf };
  };
}

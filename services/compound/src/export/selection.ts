import { createHash } from "node:crypto";
import { readScope } from "@retort/access";
import { type Caller, type ExportSelection, Refusal, type Value } from "@retort/contracts";
import { LRUCache } from "lru-cache";
import type { Names } from "../compounds/names.js";
import type { CompoundViews } from "../compounds/view.js";
import { type Condition, conditionsOf, scopeOf } from "./filters.js";
import { lowerBound, type Roster } from "./roster.js";
import { scopeFilter } from "./scope.js";
import { type SortKey, sortKeyOf, sortOrdinals } from "./sorting.js";
import type { createStructureSearch } from "./structure-search.js";
import { whereCondition } from "./value-columns.js";

/** Every compound that a request means, in order. A total is its length and a page a slice, so the last costs as the first. */
export interface Selection {
  ordinals: Float64Array;
  sorted: boolean;
  /** Applied again when the documents are read, in case one has just been made private. */
  scope: Condition;
  names: Names;
  similarityOf?: (ordinal: number) => number | undefined;
}

export type Select = (caller: Caller, request: ExportSelection) => Promise<Selection>;

interface Sources {
  views: CompoundViews;
  roster: Roster;
  names: () => Promise<Names>;
  search: ReturnType<typeof createStructureSearch>;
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

  async function query(
    conditions: Condition[],
    names: Names,
    order?: { key: SortKey; name: string; descending: boolean },
  ): Promise<Float64Array> {
    const cacheKey = createHash("sha1")
      .update(JSON.stringify([conditions, names.checkpoints, order]))
      .digest("base64");
    const cached = lists.get(cacheKey);
    if (cached) return cached;
    // A few long arrays cross the wire many times faster than a document for each compound.
    const perGroup = order ? 2048 : 65_536;
    const values = order && { values: { $push: { $ifNull: [order.key.expression, null] } } };
    const groups = await views
      .aggregate<{ ordinals: number[]; values?: never[] }>(
        [
          { $match: { $and: conditions } },
          {
            $group: {
              _id: { $floor: { $divide: ["$ordinal", perGroup] } },
              ordinals: { $push: "$ordinal" },
              ...values,
            },
          },
        ],
        { allowDiskUse: true },
      )
      .toArray();
    const ordinals = groups.flatMap((group) => group.ordinals);
    const stored = groups.flatMap((group) => group.values ?? []);
    const toValue = order?.key.toValue;
    const keys: (Value | undefined)[] = toValue ? stored.map((value) => toValue(value, names)) : stored;
    const list = order ? sortOrdinals(ordinals, keys, order.descending) : Float64Array.from(ordinals).sort();
    lists.set(cacheKey, list);
    return list;
  }

  return async (caller, request) => {
    const names = await currentNames();
    const narrowed = scopeOf(caller, request, names);
    const scope = scopeFilter(narrowed);
    const lookup = { views, names, visible: scopeFilter(readScope(caller)) };
    const conditions = conditionsOf(request, names, new Date());
    for (const expression of request.where ?? []) conditions.push(await whereCondition(lookup, expression));

    const name = request.sort?.replace(/^-/, "");
    const descending = name !== request.sort;
    if (name === "similarity" && !(request.structure && request.searchType === "sim")) {
      throw new Refusal("INVALID_PARAMETER", "sort: similarity needs a structure and searchType=sim.");
    }
    const order =
      name === undefined || name === "similarity"
        ? undefined
        : { name, descending, key: await sortKeyOf(lookup, name) };

    const needsRoster = request.structure ? request.searchType !== "dup" : conditions.length === 0 && !order;
    if (needsRoster) await roster.catchUp(names.checkpoints.compound);
    const match = request.structure ? await search(request.structure, request) : undefined;
    const selection = { scope, names, sorted: name !== undefined };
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
    if (name === "similarity") ordinals = sortOrdinals(ordinals, ordinals.map(similarityOf), descending);
    return { ...selection, ordinals, similarityOf };
  };
}

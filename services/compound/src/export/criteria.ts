import { type ExportSelection, Refusal } from "@retort/contracts";
import { type Condition, conditionsOf } from "./filters.js";
import type { Order } from "./listing.js";
import { sortKeyOf } from "./sorting.js";
import { type Lookup, whereCondition } from "./value-columns.js";

/** What a request asks of MongoDB, besides the scope and the structure. */
export interface Criteria {
  conditions: Condition[];
  order?: Order;
  /** 1 or -1 when the hits are to be sorted by their similarity. */
  bySimilarity?: number;
}

export async function criteriaOf(request: ExportSelection, lookup: Lookup, now: Date): Promise<Criteria> {
  const conditions = conditionsOf(request, lookup.names, now);
  for (const expression of request.where ?? []) conditions.push(await whereCondition(lookup, expression));
  const name = request.sort?.replace(/^-/, "");
  const descending = name !== request.sort;
  if (name === undefined) return { conditions };
  if (name !== "similarity") return { conditions, order: { name, descending, key: await sortKeyOf(lookup, name) } };
  if (request.structure && request.searchType === "sim") return { conditions, bySimilarity: descending ? -1 : 1 };
  throw new Refusal("INVALID_PARAMETER", "sort: similarity needs a structure and searchType=sim.");
}

import { describeLimit, type ExportFilters, Refusal } from "@retort/contracts";
import { QueryError, SearchTimeout, type StructureIndex } from "@retort/search";
import type { Environment } from "@retort/service";
import { naming, refusing, type Structures } from "../structures/structures.js";
import type { Condition } from "./filters.js";

/** A duplicate search is an ordinary indexed filter. The others give slots of the index, ascending. */
export type StructureMatch = { condition: Condition } | { slots: Uint32Array; scores?: Float64Array };

const DEFAULT_THRESHOLD = 0.5;

/** Searches the hub's index, unless it is given another. */
export type StructureSearch = (text: string, filters: ExportFilters, index?: StructureIndex) => Promise<StructureMatch>;

export function createStructureSearch(
  structures: Structures,
  ownIndex: StructureIndex,
  { settings: { limits }, metrics }: Pick<Environment, "settings" | "metrics">,
): StructureSearch {
  const options = { timeLimitMs: limits.searchMs };

  async function search(
    text: string,
    { searchType = "sss", queryFormat, threshold }: ExportFilters,
    index: StructureIndex,
  ): Promise<StructureMatch> {
    if (searchType === "sss" || searchType === "sub") {
      return { slots: await index.substructure(await structures.substructureQuery(text, queryFormat), options) };
    }
    if (searchType === "dup") {
      const query = await structures.moleculeQuery(text, queryFormat);
      if ("inchiKey" in query) return { condition: { "derived.properties.InChIKey": query.inchiKey } };
      return { condition: { "derived.duplicateKey": query.analysis.duplicateKey } };
    }
    return index.similar(await structures.similarityQuery(text, queryFormat), threshold ?? DEFAULT_THRESHOLD, options);
  }

  return async (text, filters, index = ownIndex) => {
    const started = performance.now();
    const type = filters.searchType?.replace("sub", "sss") ?? "sss";
    let outcome = "ok";
    try {
      return await search(text, filters, index);
    } catch (error) {
      outcome = error instanceof SearchTimeout ? "timeout" : "refused";
      if (error instanceof QueryError)
        throw new Refusal("INVALID_STRUCTURE", `${naming("structure", text)}: ${error.message}`);
      if (!(error instanceof SearchTimeout)) return refusing("INVALID_STRUCTURE", naming("structure", text))(error);
      throw new Refusal(
        "SEARCH_TIMEOUT",
        `The search took too long; make the query more specific. ${describeLimit(limits, "searchMs")}`,
      );
    } finally {
      metrics.time("retort_search_duration_seconds", { type, outcome }, (performance.now() - started) / 1000);
    }
  };
}

import { describeLimit, type ExportFilters, type Limits, Refusal } from "@retort/contracts";
import { QueryError, SearchTimeout, type StructureIndex } from "@retort/search";
import { naming, refusing, type Structures } from "../structures/structures.js";
import type { Condition } from "./filters.js";

/** A duplicate search is an ordinary indexed filter. The others give slots of the index, ascending. */
export type StructureMatch = { condition: Condition } | { slots: Uint32Array; scores?: Float64Array };

const DEFAULT_THRESHOLD = 0.5;

export function createStructureSearch(
  structures: Structures,
  index: StructureIndex,
  limits: Limits,
): (text: string, filters: ExportFilters) => Promise<StructureMatch> {
  const options = { timeLimitMs: limits.searchMs };

  async function search(
    text: string,
    { searchType = "sss", queryFormat, threshold }: ExportFilters,
  ): Promise<StructureMatch> {
    if (searchType === "sss" || searchType === "sub") {
      return { slots: await index.substructure(await structures.substructureQuery(text, queryFormat), options) };
    }
    const query = await structures.moleculeQuery(text, queryFormat);
    if ("inchiKey" in query) {
      if (searchType === "dup") return { condition: { "derived.properties.InChIKey": query.inchiKey } };
      throw new QueryError("An InChIKey says nothing of similarity. Give the molecule, or use searchType=dup.");
    }
    if (searchType === "dup") return { condition: { "derived.duplicateKey": query.analysis.duplicateKey } };
    return index.similar(query.analysis.indexEntry, threshold ?? DEFAULT_THRESHOLD, options);
  }

  return (text, filters) =>
    search(text, filters).catch((error: unknown) => {
      if (error instanceof QueryError)
        throw new Refusal("INVALID_STRUCTURE", `${naming("structure", text)}: ${error.message}`);
      if (!(error instanceof SearchTimeout)) return refusing("INVALID_STRUCTURE", naming("structure", text))(error);
      throw new Refusal(
        "SEARCH_TIMEOUT",
        `The search took too long; make the query more specific. ${describeLimit(limits, "searchMs")}`,
      );
    });
}

import type { SubstructureQuery } from "@retort/search";
import type { Analysis } from "./analysis.js";
import type { RecordError, StructureRecord } from "./files/record.js";
import type { Format } from "./format.js";

export interface StructureLimits {
  maxStructureBytes: number;
  maxAtoms: number;
}

export interface DepictOptions {
  width?: number;
  height?: number;
  highlight?: SubstructureQuery;
}

export type QueryFormat = "smarts" | "smiles" | "mol" | "mrv";

/** What a worker can be asked to do with a text. */
export type Task =
  | { type: "analyse" }
  | { type: "check" }
  | { type: "convert"; format: Format }
  | { type: "depict"; options: DepictOptions }
  | { type: "split"; maxRecords: number }
  | { type: "drawnQuery" }
  | { type: "moleculeQuery" | "similarityQuery"; queryFormat: QueryFormat | undefined };

export interface TaskResults {
  analyse: Analysis;
  check: null;
  convert: string;
  depict: string;
  split: (StructureRecord | RecordError)[];
  drawnQuery: SubstructureQuery;
  moleculeQuery: Analysis;
  similarityQuery: Uint8Array;
}

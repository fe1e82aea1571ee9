export { CALCULATED_FIELDS, type Analysis, type CalculatedFields } from "./analysis.js";
export { createChemistry, type Chemistry } from "./chemistry.js";
export type { StructureRecord } from "./files/record.js";
export { parseFormat, type Format } from "./format.js";
export { ChemistryError, type Outcome } from "./outcome.js";
export type { Priority } from "./pool/pool.js";
export type { QueryFormat } from "./tasks.js";

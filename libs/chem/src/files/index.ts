export { detectFormat, type InputFormat } from "./detect.js";

export type { StructureRecord } from "./record.js";
export { splitStructures } from "./split.js";

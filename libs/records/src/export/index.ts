export { writeCsv } from "./csv.js";
export type { Cell, ExportRow } from "./rows.js";
export { writeSdf } from "./sdf.js";
export { writeXlsx } from "./xlsx.js";

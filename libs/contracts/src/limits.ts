import { Refusal } from "./errors.js";

const KiB = 1024;
const MiB = 1024 * KiB;

/** Each limit, the setting that changes it, its default, and what it counts. */
export const LIMITS = {
  listSize: ["RETORT_LIMIT_PUBLIC_COMPOUNDS_LIST_SIZE", 1000, "compounds on a page when no limit is given"],
  pageSize: ["RETORT_LIMIT_PAGE_SIZE", 100_000, "compounds on a page"],
  bodyBytes: ["RETORT_LIMIT_BODY_BYTES", 4 * MiB, "bytes in an ordinary request body"],
  importBytes: ["RETORT_LIMIT_IMPORT_BYTES", 128 * MiB, "bytes in an import"],
  importRows: ["RETORT_LIMIT_IMPORT_ROWS", 500_000, "rows in an import"],
  rowBytes: ["RETORT_LIMIT_IMPORT_ROW_BYTES", 512 * KiB, "bytes in an import row"],
  structureBytes: ["RETORT_LIMIT_STRUCTURE_BYTES", 256 * KiB, "bytes in a structure"],
  structureAtoms: ["RETORT_LIMIT_STRUCTURE_ATOMS", 2000, "atoms in a structure"],
  uploadBytes: ["RETORT_LIMIT_UPLOAD_BYTES", 16 * MiB, "bytes in an upload"],
  uploadStructures: ["RETORT_LIMIT_UPLOAD_STRUCTURES", 5000, "structures in an upload"],
  uploadsPerMinute: ["RETORT_LIMIT_UPLOADS_PER_MINUTE", 60, "uploads a minute from one address"],
  uploadCacheBytes: ["RETORT_LIMIT_UPLOAD_CACHE_BYTES", 512 * MiB, "bytes in all the uploads that have not expired"],
  fileBytes: ["RETORT_LIMIT_FILE_BYTES", 64 * MiB, "bytes in the files of one attachment"],
  imagePixels: ["RETORT_LIMIT_IMAGE_PIXELS", 100_000_000, "pixels in an attached image"],
  tags: ["RETORT_LIMIT_TAGS", 200, "tags on one record"],
  dataColumns: ["RETORT_LIMIT_DATA_COLUMNS", 2000, "data columns on one compound"],
  dataBytes: ["RETORT_LIMIT_DATA_BYTES", 4 * MiB, "bytes of data and field values on one compound"],
  nameLength: ["RETORT_LIMIT_NAME_LENGTH", 200, "characters in a tag or a column name"],
  stallMs: ["RETORT_LIMIT_BODY_STALL_MS", 15_000, "milliseconds for each 16 KiB of a request body"],
  searchMs: ["RETORT_LIMIT_SEARCH_MS", 10_000, "milliseconds for a search"],
} as const satisfies Record<string, readonly [setting: string, byDefault: number, counts: string]>;

export type LimitName = keyof typeof LIMITS;
export type Limits = Record<LimitName, number>;

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, [, byDefault]]) => [name, byDefault]),
) as Limits;

export function describeLimit(limits: Limits, name: LimitName): string {
  const [setting, , counts] = LIMITS[name];
  return `The limit is ${limits[name].toLocaleString("en")} ${counts} (${setting}).`;
}

export function requireWithin(limits: Limits, name: LimitName, amount: number, subject: string): void {
  if (amount <= limits[name]) return;
  const code = name.endsWith("Bytes") ? "TOO_LARGE" : "LIMIT_EXCEEDED";
  throw new Refusal(code, `${subject} comes to ${amount.toLocaleString("en")}. ${describeLimit(limits, name)}`);
}

// Runs in a worker thread: parsing and checking a large import would stall every other request.
import { type ErrorCode, type Limits, quote, Refusal, requireWithin } from "@retort/contracts";
import type { FileReading } from "@retort/records";
import { parseJson } from "@retort/service/input";
import { type FileOptions, fileRow, readFile } from "./file-rows.js";
import { readRow, type StoredRow } from "./given-row.js";

export interface IntakeJob {
  bytes: Uint8Array;
  limits: Limits;
  /** Absent for a JSON body. */
  file?: FileOptions;
}

export interface Intake {
  rowCount: number;
  /** Each is the JSON of some `StoredRow`s. A dry run has only the first rows. */
  chunks: string[];
  file?: Omit<FileReading, "rows">;
}

export type IntakeResult = Intake | { code: ErrorCode; message: string };

/** Small enough that storing a chunk holds up other requests only briefly, and that it fits one event. */
const CHUNK_ROWS = 200;
const CHUNK_BYTES = 256 * 1024;
const PREVIEW_ROWS = 20;

function toChunks<Given>(given: readonly Given[], read: (one: Given, index: number) => StoredRow): string[] {
  const chunks: string[] = [];
  let rows: string[] = [];
  let bytes = 0;
  const close = (): void => {
    if (rows.length > 0) chunks.push(`[${rows.join(",")}]`);
    [rows, bytes] = [[], 0];
  };
  given.forEach((one, index) => {
    const row = JSON.stringify(read(one, index));
    const size = Buffer.byteLength(row);
    if (rows.length === CHUNK_ROWS || bytes + size > CHUNK_BYTES) close();
    rows.push(row);
    bytes += size;
  });
  close();
  return chunks;
}

async function takeIn({ bytes, limits, file }: IntakeJob): Promise<Intake> {
  requireWithin(limits, "importBytes", bytes.length, "The size of the import");
  if (file) {
    const { rows, ...reading } = await readFile(bytes, file, limits);
    const wanted = file.dry_run ? rows.slice(0, PREVIEW_ROWS) : rows;
    return {
      rowCount: rows.length,
      chunks: toChunks(wanted, (record) => fileRow(record, file, limits)),
      file: reading,
    };
  }
  const rows = parseJson(bytes);
  if (!Array.isArray(rows))
    throw new Refusal("INVALID_BODY", `The body must be a JSON array of rows, not ${quote(rows)}.`);
  requireWithin(limits, "importRows", rows.length, "The number of rows");
  return { rowCount: rows.length, chunks: toChunks(rows, (row, index) => readRow(row, index + 1, limits, "json")) };
}

export default function run(job: IntakeJob): Promise<IntakeResult> {
  // An error loses its class on the way out of a thread.
  return takeIn(job).catch((error: unknown) => {
    if (error instanceof Refusal) return { code: error.code, message: error.message };
    throw error;
  });
}

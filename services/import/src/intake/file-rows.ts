import { describeLimit, type FileForm, type Limits, quote, Refusal } from "@retort/contracts";
import { FileError, type FileReading, FileTooLarge, readRecords } from "@retort/records";
import { parseJson } from "@retort/service/input";
import { brokenRow, readRow, type StoredRow } from "./given-row.js";

export type FileOptions = Omit<FileForm, "file">;

function readMapping(text: string): Record<string, string | null> {
  let mapping: unknown;
  try {
    mapping = parseJson(Buffer.from(text));
  } catch {
    // Refused below, in words about this field rather than the body.
  }
  const isObject = typeof mapping === "object" && mapping !== null && !Array.isArray(mapping);
  if (isObject && Object.values(mapping as object).every((target) => target === null || typeof target === "string")) {
    return mapping as Record<string, string | null>;
  }
  throw new Refusal(
    "INVALID_PARAMETER",
    `mapping must be a JSON object such as {"Cpd": "external_id", "Notes": null}, not ${quote(text)}.`,
  );
}

export async function readFile(bytes: Uint8Array, options: FileOptions, limits: Limits): Promise<FileReading> {
  const { mapping, encoding, delimiter, decimal, sheet } = options;
  try {
    return await readRecords(bytes, {
      mapping: mapping === undefined ? undefined : readMapping(mapping),
      delimiter: delimiter === "tab" ? "\t" : delimiter,
      ...{ encoding, decimal, sheet, maxBytes: limits.importBytes, maxRows: limits.importRows },
    });
  } catch (error) {
    if (error instanceof FileTooLarge) {
      const limit = error.message.includes("content is larger") ? "importBytes" : "importRows";
      throw new Refusal(
        limit === "importBytes" ? "TOO_LARGE" : "LIMIT_EXCEEDED",
        `${error.message} ${describeLimit(limits, limit)}`,
      );
    }
    if (!(error instanceof FileError)) throw error;
    const formats = error.message.includes("not text") ? " Send SDF, MRV, SMILES, CSV, TSV or XLSX." : "";
    throw new Refusal("INVALID_FILE", error.message + formats);
  }
}

/** A file's record as a raw-data row: the form's defaults, and over them what the file says. */
export function fileRow(record: FileReading["rows"][number], options: FileOptions, limits: Limits): StoredRow {
  if ("error" in record) return brokenRow(record.record, record.external_id, record.error);
  const raw = {
    ...options,
    ...record.fields,
    add_tags: [...(record.fields.add_tags ?? []), ...(options.add_tags ?? [])],
    raw_data: Object.fromEntries(record.data.map(({ name, value }) => [name, value])),
  };
  return readRow(raw, record.record, limits, "file");
}

import { ChemistryError } from "../outcome.js";
import { cdxmlEntries } from "./cdxml.js";
import { detectFormat } from "./detect.js";
import { lineEntries } from "./lines.js";
import { REACTION, UNRECOGNISED, type Entry, type RecordError, type StructureRecord } from "./record.js";
import { sdfEntries } from "./sdf.js";
import { xmlEntries } from "./xml-molecules.js";

/**
 * Cuts a file into records, without judging their chemistry. A broken record is one error with its number.
 * Rejects with a ChemistryError where the text is no structure file at all, or has too many records.
 */
export function splitStructures(text: string, maxRecords = Infinity): Promise<(StructureRecord | RecordError)[]> {
  return new Promise((resolve) => {
    const records: (StructureRecord | RecordError)[] = [];
    for (const entry of entriesOf(withLineFeeds(text))) {
      if (records.length >= maxRecords)
        throw new ChemistryError(`The file has more than the limit of ${maxRecords} structures.`);
      records.push({ record: records.length + 1, ...entry });
    }
    resolve(records);
  });
}

function entriesOf(text: string): Iterable<Entry> {
  if (!/\S/.test(text)) throw new ChemistryError("The file is empty.");
  const format = detectFormat(text);
  if (format === "sdf") return sdfEntries(text);
  if (format === "mrv" || format === "cml") return xmlEntries(text, format);
  if (format === "cdxml") return cdxmlEntries(text);
  if (format === "rxn") return [{ error: REACTION }];
  const entries = format === "unknown" ? undefined : lineEntries(text);
  if (!entries) throw new ChemistryError(UNRECOGNISED);
  return entries;
}

export function withLineFeeds(text: string): string {
  // Two carriage returns come from converting a file's line ends twice.
  return (text.includes("\r") ? text.replace(/\r{1,2}\n|\r/g, "\n") : text).replace(/^\ufeff/, "");
}

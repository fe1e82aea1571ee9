import { ChemistryError } from "../outcome.js";
import { detectFormat } from "./detect.js";
import { lineEntries } from "./lines.js";
import type { Entry, RecordError, StructureRecord } from "./record.js";
import { sdfEntries } from "./sdf.js";

export const UNRECOGNISED = "The text is in no known structure format: MRV, CML, CDXML, molfile, SDF, SMILES or InChI.";

/**
 * Cuts a file into records, without judging their chemistry. A broken record is one error with its number.
 * Rejects with a ChemistryError where the text is no structure file at all.
 */
export function splitStructures(text: string): Promise<(StructureRecord | RecordError)[]> {
  return new Promise((resolve) => {
    resolve(Array.from(entriesOf(text), (entry, index) => ({ record: index + 1, ...entry })));
  });
}

export function entriesOf(given: string): Iterable<Entry> {
  const text = withLineFeeds(given);
  const format = detectFormat(text);
  if (format === "sdf") return sdfEntries(text);
  const entries = format === "smiles" || format === "inchi" ? lineEntries(text) : undefined;
  if (!entries) throw new ChemistryError(UNRECOGNISED);
  return entries;
}

export function withLineFeeds(text: string): string {
  return (text.includes("\r") ? text.replace(/\r*\n|\r/g, "\n") : text).replace(/^\ufeff/, "");
}

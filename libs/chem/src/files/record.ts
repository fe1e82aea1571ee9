export interface Property {
  name: string;
  value: string;
}

export interface StructureRecord {
  /** From 1. */
  record: number;
  /** One structure in the file's own format, without the data fields. */
  source: string;
  name: string | null;
  properties: Property[];
}

export interface RecordError {
  record: number;
  error: string;
}

/** A record before it has its number. */
export type Entry = Omit<StructureRecord, "record"> | Omit<RecordError, "record">;

export const EMPTY_DRAWING = "The drawing is empty: it has no atoms.";
export const REACTION = "This is a reaction, not a compound.";
export const UNRECOGNISED = "The text is in no known structure format: MRV, CML, CDXML, molfile, SDF, SMILES or InChI.";

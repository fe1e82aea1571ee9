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

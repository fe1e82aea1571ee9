export const ROLES = [
  "source",
  "external_id",
  "substance_id",
  "virtual_id",
  "owner_username",
  "hypothesis_title",
  "designset_title",
  "status_label",
  "source_system",
  "visibility",
  "add_tags",
] as const;

export type Role = (typeof ROLES)[number];

export type Value = string | number | boolean;

export interface ReadOptions {
  /** From a file's column to a role, to another data name, or to null to leave the column out. */
  mapping?: Record<string, string | null>;
  encoding?: string;
  delimiter?: string;
  decimal?: "." | ",";
  sheet?: string;
  maxBytes: number;
  maxRows: number;
}

export interface FileRow {
  /** What the user would look for: the spreadsheet row, the line or the SD record, counted from 1. */
  record: number;
  fields: Partial<Record<Exclude<Role, "add_tags" | "visibility">, string>> & {
    add_tags?: string[];
    visibility?: 0 | 1;
  };
  /** Empty cells are left out. */
  data: { name: string; value: Value }[];
}

interface FileRowError {
  record: number;
  error: string;
  external_id?: string;
}

export interface FileColumn {
  name: string;
  role: Role | "data" | "ignored";
  /** The data name that the values are kept under, if they are kept as data. */
  target: string | null;
  type: "text" | "number" | "mixed";
}

export interface FileReading {
  format: string;
  unit: "row" | "line" | "record";
  columns: FileColumn[];
  /** Decisions that a user should see in a dry run. */
  notes: string[];
  rows: (FileRow | FileRowError)[];
}

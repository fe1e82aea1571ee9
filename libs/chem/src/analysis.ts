export const CALCULATED_FIELDS = [
  "Mass",
  "Exact mass",
  "Formula",
  "cLogP",
  "TPSA",
  "H-bond donors",
  "H-bond acceptors",
  "Rotatable bonds",
  "FSP3",
  "Heavy atoms",
  "Aromatic rings",
  "InChIKey",
] as const;

export interface CalculatedFields {
  Mass: number;
  "Exact mass": number;
  Formula: string;
  cLogP: number;
  TPSA: number;
  "H-bond donors": number;
  "H-bond acceptors": number;
  "Rotatable bonds": number;
  FSP3: number;
  "Heavy atoms": number;
  "Aromatic rings": number;
  /** Null where InChI cannot describe the structure. */
  InChIKey: string | null;
}

/** Everything that is derived from a structure. */
export interface Analysis {
  /** The same text as the format "smiles". */
  smiles: string;
  properties: CalculatedFields;
  /** Equal exactly when two structures are the same compound. */
  duplicateKey: string;
  /** What the search index holds for the structure. */
  indexEntry: Uint8Array;
}

export interface SubstructureQuery {
  text: string;
  /**
   * - `auto`: SMARTS or CXSMARTS, where a ring in Kekulé form also finds its aromatic form
   * - `smarts`: SMARTS, taken literally
   * - `smiles`: a molecule
   * - `molblock`: a drawing (V2000 or V3000), which may have query atoms and bonds
   */
  readAs: "auto" | "smarts" | "smiles" | "molblock";
}

export interface SearchOptions {
  timeLimitMs: number;
}

export interface SimilarityHits {
  slots: Uint32Array;
  scores: Float64Array;
}

export interface StructureIndex {
  /** Adds or replaces the molecule at `slot`, a small dense integer. The next search sees it. */
  put(slot: number, entry: Uint8Array): void;
  remove(slot: number): void;
  /** The slot of every hit, ascending. */
  substructure(query: SubstructureQuery, options: SearchOptions): Promise<Uint32Array>;
  /** Every molecule whose Tanimoto score against `entry` (or a probe) reaches `threshold`, ascending by slot. */
  similar(entry: Uint8Array, threshold: number, options: SearchOptions): Promise<SimilarityHits>;
  stats(): { size: number; bytes: number };
  close(): Promise<void>;
}

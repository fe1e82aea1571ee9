export interface Query {
  text: string;
  readAs: "smarts" | "smiles";
}

export interface Answer {
  /** Each hit's place in the list of molecules. */
  rows: ArrayLike<number>;
  /** Elapsed time from the query's text to its last hit. Handing the hits to the benchmark does not count. */
  ms: number;
}

/** One search system. It leaves out the kinds of search that it does not have. */
export interface Contender {
  /** With the versions that matter, for the report. */
  version: string;
  /** Loads SMILES, leaving out any it cannot read. Answers with the seconds that each stage took. */
  load(molecules: readonly string[]): Promise<Record<string, number>>;
  /** Answers nothing if it cannot read the query. */
  substructure?(query: Query): Promise<Answer | undefined>;
  /** Tanimoto on Morgan bits, radius 2, 2048 bits. */
  similar?(smiles: string, threshold: number): Promise<Answer | undefined>;
  /** Which of `rows` match when its screen is bypassed. It is asked only to explain a disagreement. */
  unscreened?(query: Query, rows: readonly number[]): Promise<number[]>;
  close(): Promise<void>;
}

export interface Entrant {
  name: string;
  /** A peer's times are divided by those of each entrant that is not one. */
  isPeer: boolean;
  /** Runs only when `--only` names it. */
  optional?: boolean;
  /** Throws `NotInstalled` if it cannot take part. `threads` is how many cores one search may use. */
  start(settings: { threads: number }): Promise<Contender>;
}

export class NotInstalled extends Error {}

export async function timed<T>(work: () => T | Promise<T>): Promise<{ value: T; ms: number }> {
  const start = performance.now();
  const value = await work();
  return { value, ms: performance.now() - start };
}

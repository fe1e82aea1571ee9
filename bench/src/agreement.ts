import type { Answer } from "./contender.js";

export interface Disagreement {
  contender: string;
  cause: string;
  query: string;
  /** The molecules on which it differs from RDKit. */
  rows: number[];
}

export interface Claim {
  contender: string;
  answer: Answer;
  unscreened?: ((rows: readonly number[]) => Promise<number[]>) | undefined;
}

/**
 * Compares the answers to one query. `judge` is plain RDKit, asked about each molecule that some found and others did
 * not, so the blame falls on whoever is wrong, Retort included.
 */
export async function disagreements(
  query: string,
  claims: readonly Claim[],
  judge: (rows: readonly number[]) => boolean[],
): Promise<Disagreement[]> {
  const sets = claims.map(({ answer }) => new Set(Array.from(answer.rows)));
  const disputed = [...new Set(sets.flatMap((set) => [...set]))].filter((row) => !sets.every((set) => set.has(row)));
  const verdicts = disputed.length > 0 ? judge(disputed) : [];
  const found: Disagreement[] = [];
  for (const [index, { contender, unscreened }] of claims.entries()) {
    const missed = disputed.filter((row, i) => verdicts[i] && !sets[index]?.has(row));
    const extra = disputed.filter((row, i) => !verdicts[i] && sets[index]?.has(row));
    const screenedOut = new Set(missed.length > 0 ? await unscreened?.(missed) : []);
    const causes = {
      "its screen drops hits that its own matcher finds": missed.filter((row) => screenedOut.has(row)),
      "it misses hits that RDKit finds": missed.filter((row) => !screenedOut.has(row)),
      "it has hits that RDKit refuses": extra,
    };
    for (const [cause, rows] of Object.entries(causes)) {
      if (rows.length > 0) found.push({ contender, cause, query, rows });
    }
  }
  return found;
}

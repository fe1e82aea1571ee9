import { type Claim, type Disagreement, disagreements } from "./agreement.js";
import type { Answer, Contender, Query } from "./contender.js";
import { rdkitMatches, rdkitSimilarity } from "./rdkit.js";

export interface Runner {
  name: string;
  isPeer: boolean;
  contender: Contender;
}

export interface Race {
  title: string;
  /** One time for each query that every runner could read. */
  times: { name: string; isPeer: boolean; ms: number[] }[];
  hits: number;
  unreadable: { query: string; by: string[] }[];
  disagreements: Disagreement[];
}

interface Heat {
  text: string;
  ask(contender: Contender): Promise<Answer | undefined> | undefined;
  unscreened?(contender: Contender): Claim["unscreened"];
  judge: (rows: readonly number[]) => boolean[];
}

/** Each query goes to every runner in turn, once, so that a busy moment on the machine falls on them all. */
async function race(title: string, runners: readonly Runner[], heats: readonly Heat[]): Promise<Race> {
  const times = runners.map(({ name, isPeer }): Race["times"][number] => ({ name, isPeer, ms: [] }));
  const result: Race = { title, times, hits: 0, unreadable: [], disagreements: [] };
  for (const heat of heats) {
    const claims: Claim[] = [];
    const refused: string[] = [];
    for (const { name, contender } of runners) {
      const answer = await heat.ask(contender);
      if (answer) claims.push({ contender: name, answer, unscreened: heat.unscreened?.(contender) });
      else refused.push(name);
    }
    result.disagreements.push(...(await disagreements(heat.text, claims, heat.judge)));
    if (refused.length > 0) result.unreadable.push({ query: heat.text, by: refused });
    else {
      claims.forEach(({ answer }, index) => times[index]?.ms.push(answer.ms));
      result.hits += claims[0]?.answer.rows.length ?? 0;
    }
  }
  return result;
}

export function raceSubstructure(
  title: string,
  runners: readonly Runner[],
  molecules: readonly string[],
  queries: readonly Query[],
): Promise<Race> {
  const heats = queries.map((query): Heat => ({
    text: query.text,
    ask: (contender) => contender.substructure?.(query),
    unscreened: (contender) => contender.unscreened?.bind(contender, query),
    judge: (rows) =>
      rdkitMatches(
        query,
        rows.map((row) => molecules[row] ?? ""),
      ),
  }));
  return race(
    title,
    runners.filter(({ contender }) => "substructure" in contender),
    heats,
  );
}

export function raceSimilarity(
  runners: readonly Runner[],
  molecules: readonly string[],
  queries: readonly string[],
  threshold: number,
): Promise<Race> {
  const heats = queries.map((smiles): Heat => ({
    text: smiles,
    ask: (contender) => contender.similar?.(smiles, threshold),
    judge: (rows) => rows.map((row) => rdkitSimilarity(smiles, molecules[row] ?? "") >= threshold),
  }));
  return race(
    `Tanimoto at ${threshold}`,
    runners.filter(({ contender }) => "similar" in contender),
    heats,
  );
}

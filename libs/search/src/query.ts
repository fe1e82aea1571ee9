import type { MainModule, Mol } from "@rdkit/rdkit";
import { analyse } from "./match/analysis.js";
import { matchFrom, targetIn } from "./match/matcher.js";
import { planOf } from "./match/plan.js";
import { TypeTable } from "./match/type-table.js";
import { graphOf } from "./molecule/graph.js";
import { unpickle } from "./molecule/pickle.js";
import { item } from "./molecule/topology.js";
import { readPattern } from "./pattern/read.js";
import type { SubstructureQuery } from "./types.js";

export { QueryError } from "./errors.js";
export type { SubstructureQuery } from "./types.js";

/**
 * The atoms and bonds of one match of `query` in `mol`, or none. It reads and matches the query as the index does, but
 * has no time limit of its own: call it in a worker that can be stopped.
 */
export function matchedParts(
  rdkit: MainModule,
  mol: Mol,
  query: SubstructureQuery,
): { atoms: number[]; bonds: number[] } {
  const pattern = readPattern(rdkit, query);
  const graph = graphOf(unpickle(mol));
  const table = new TypeTable();
  for (const type of graph.types) table.add(type);
  const analysis = analyse(pattern, table);
  const plan = planOf(analysis);
  const target = targetIn(Int32Array.from(graph.words), () => undefined);
  if (!analysis.possible || !matchFrom(plan, target, 0, target.end)) return { atoms: [], bonds: [] };
  const atoms = plan.byAtom.map((step) => graph.offsets.indexOf(step.atom));
  const bonds = pattern.bonds.flatMap(({ from, to }) =>
    item(graph.links, item(atoms, from)).flatMap((link) => (link.atom === atoms[to] ? [link.bond] : [])),
  );
  return { atoms, bonds };
}

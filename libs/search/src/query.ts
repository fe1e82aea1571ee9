import type { MainModule, Mol } from "@rdkit/rdkit";
import { QueryError } from "./errors.js";
import type { SubstructureQuery } from "./types.js";

export { QueryError };
export type { SubstructureQuery };

export function matchedParts(
  rdkit: MainModule,
  mol: Mol,
  query: SubstructureQuery,
): { atoms: number[]; bonds: number[] } {
  const smarts = query.readAs === "auto" || query.readAs === "smarts";
  const pattern = smarts ? rdkit.get_qmol(query.text) : rdkit.get_mol(query.text, '{"mergeQueryHs":true}');
  if (!pattern) throw new QueryError("The query cannot be read.");
  try {
    const match = JSON.parse(mol.get_substruct_match(pattern, '{"useChirality":true}')) as {
      atoms?: number[];
      bonds?: number[];
    };
    return { atoms: match.atoms ?? [], bonds: match.bonds ?? [] };
  } finally {
    pattern.delete();
  }
}

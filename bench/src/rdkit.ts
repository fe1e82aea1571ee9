import type { MainModule, Mol } from "@rdkit/rdkit";
import { createRequire } from "node:module";
import type { Query } from "./contender.js";

export const rdkit = await (createRequire(import.meta.url)("@rdkit/rdkit") as () => Promise<MainModule>)();
rdkit.disable_logging();

export function withMol<T>(mol: Mol | null, use: (mol: Mol) => T): T | undefined {
  try {
    return mol ? use(mol) : undefined;
  } finally {
    mol?.delete();
  }
}

const HYDROGEN_ATOM = /(?<!!)#1(?!\d)|\[\d*H[+\-:\]]/;
const MERGE_HYDROGENS = '{"mergeQueryHs":true,"sanitize":false,"removeHs":false,"assignStereo":false}';

function queryMol({ text, readAs }: Query): Mol | null {
  if (readAs === "smiles") return rdkit.get_mol(text, '{"removeHs":false,"mergeQueryHs":true}');
  if (!HYDROGEN_ATOM.test(text)) return rdkit.get_qmol(text);
  return withMol(rdkit.get_qmol(text), (parsed) => rdkit.get_mol(parsed.get_json(), MERGE_HYDROGENS)) ?? null;
}

/** SMARTS with its hydrogen atoms turned into counts, for a peer that cannot do that itself. */
export function mergedSmarts(text: string): string {
  if (!HYDROGEN_ATOM.test(text)) return text;
  return withMol(queryMol({ text, readAs: "smarts" }), (mol) => mol.get_smarts()) ?? text;
}

/** RDKit's own verdict on each molecule, with no screen. */
export function rdkitMatches(query: Query, molecules: readonly string[]): boolean[] {
  const matches = (pattern: Mol, smiles: string): boolean =>
    withMol(rdkit.get_mol(smiles), (mol) => mol.get_substruct_match(pattern, '{"useChirality":true}') !== "{}") ??
    false;
  return withMol(queryMol(query), (pattern) => molecules.map((smiles) => matches(pattern, smiles))) ?? [];
}

export function rdkitSimilarity(a: string, b: string): number {
  const [first = "", second = ""] = [a, b].map((smiles) =>
    withMol(rdkit.get_mol(smiles), (mol) => mol.get_morgan_fp('{"radius":2,"nBits":2048}')),
  );
  let [both, either] = [0, 0];
  for (let bit = 0; bit < first.length; bit++) {
    both += Number(first[bit] === "1" && second[bit] === "1");
    either += Number(first[bit] === "1" || second[bit] === "1");
  }
  return either === 0 ? 0 : both / either;
}

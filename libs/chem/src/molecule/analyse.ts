import type { Mol } from "@rdkit/rdkit";
import { indexEntry, similarityProbe, unpickle } from "@retort/search/entry";
import type { Analysis } from "../analysis.js";
import { calculate } from "../properties/calculate.js";
import { duplicateKey } from "./identity.js";
import { inchiKeyOf, inchiOf } from "./inchi.js";
import type { Input } from "./molecule.js";
import { compoundOf } from "./read.js";
import type { Toolkit } from "./toolkit.js";

/**
 * A SMILES with nothing after it, no wildcard and no explicit aromatic bond is one compound, without stereo groups,
 * brackets or axes. It needs no `Graph`, which takes a sixth of an analysis to make.
 */
function isBare({ text }: Input): boolean {
  return !/[\s~*:]/.test(text);
}

export function analyse(toolkit: Toolkit, input: Input): Analysis {
  if (isBare(input)) {
    const mol = toolkit.parse(input.text);
    const inchiKey = inchiKeyOf(toolkit, mol.get_inchi());
    if (inchiKey) return analysisOf(toolkit, mol, inchiKey, inchiKey);
  }
  const molecule = compoundOf(toolkit, input);
  const inchiKey = inchiKeyOf(toolkit, inchiOf(toolkit, molecule));
  return analysisOf(toolkit, molecule.mol, inchiKey, duplicateKey(toolkit, molecule, inchiKey));
}

/** The query of a similarity search. */
export function probeOf(toolkit: Toolkit, input: Input): Uint8Array {
  return similarityProbe(isBare(input) ? toolkit.parse(input.text) : compoundOf(toolkit, input).mol);
}

function analysisOf(toolkit: Toolkit, mol: Mol, inchiKey: string | null, key: string): Analysis {
  const parts = unpickle(mol);
  return {
    indexEntry: indexEntry(mol, parts),
    smiles: mol.get_smiles(),
    properties: { ...calculate(toolkit, mol, parts), InChIKey: inchiKey },
    duplicateKey: key,
  };
}

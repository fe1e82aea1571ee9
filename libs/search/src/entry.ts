import type { Mol } from "@rdkit/rdkit";

export const ENTRY_VERSION = 0;

export function indexEntry(mol: Mol): Uint8Array {
  const morgan = mol.get_morgan_fp_as_uint8array('{"radius":2,"nBits":2048}') as Uint8Array;
  return Buffer.concat([morgan, mol.get_as_uint8array() as Uint8Array]);
}

// The RDKit calls that importing a SMILES makes, and nothing else, on every core.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { timed } from "../contender.js";
import { rdkit, withMol } from "../rdkit.js";

if (!isMainThread) {
  const { share, descriptors } = workerData as { share: string[]; descriptors: boolean };
  for (const smiles of share) {
    withMol(rdkit.get_mol(smiles, JSON.stringify({ removeHs: /\[H(?![a-z])/.test(smiles) })), (mol): unknown[] => [
      descriptors && mol.get_descriptors(),
      mol.get_smiles(),
      rdkit.get_inchikey_for_inchi(mol.get_inchi()),
      mol.get_as_uint8array('{"propertyFlags":"NoProps"}') as unknown,
      mol.get_morgan_fp_as_uint8array('{"radius":2,"nBits":2048}') as unknown,
    ]);
  }
  parentPort?.postMessage("done");
}

/** Retort works the descriptors out itself, from the binary form of a molecule. With `descriptors`, RDKit does instead. */
export async function bareRdkitSeconds(molecules: readonly string[], { descriptors = false } = {}): Promise<number> {
  const cores = availableParallelism();
  const shares = Array.from({ length: cores }, (_, core) => molecules.filter((_, row) => row % cores === core));
  const run = (share: string[]): Promise<unknown> =>
    once(new Worker(new URL(import.meta.url), { workerData: { share, descriptors } }), "message");
  return (await timed(() => Promise.all(shares.map(run)))).ms / 1000;
}

// The RDKit calls that importing a SMILES makes, and nothing else, on every core.
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { timed } from "../contender.js";
import { rdkit, withMol } from "../rdkit.js";

if (!isMainThread) {
  for (const smiles of workerData as string[]) {
    withMol(rdkit.get_mol(smiles, JSON.stringify({ removeHs: smiles.includes("[H") })), (mol): unknown[] => [
      mol.get_json(),
      mol.get_smiles(),
      rdkit.get_inchikey_for_inchi(mol.get_inchi()),
      mol.get_as_uint8array('{"propertyFlags":"NoProps"}') as unknown,
      mol.get_morgan_fp_as_uint8array('{"radius":2,"nBits":2048}') as unknown,
    ]);
  }
  parentPort?.postMessage("done");
}

export async function bareRdkitSeconds(molecules: readonly string[]): Promise<number> {
  const cores = availableParallelism();
  const shares = Array.from({ length: cores }, (_, core) => molecules.filter((_, row) => row % cores === core));
  const run = (share: string[]): Promise<unknown> =>
    once(new Worker(new URL(import.meta.url), { workerData: share }), "message");
  return (await timed(() => Promise.all(shares.map(run)))).ms / 1000;
}

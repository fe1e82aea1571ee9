import { createRequire } from "node:module";
import type { MainModule, Mol } from "@rdkit/rdkit";
import { indexEntry } from "@retort/search/entry";
import type { Analysis } from "./analysis.js";
import { splitStructures } from "./files/split.js";
import { readV3000 } from "./molfile/read-v3000.js";
import { writeMrv } from "./mrv/write.js";
import { ChemistryError } from "./outcome.js";
import { serve } from "./pool/serve.js";
import type { Task } from "./tasks.js";

await serve(async () => {
  const rdkit = await (createRequire(import.meta.url)("@rdkit/rdkit") as () => Promise<MainModule>)();
  const log = rdkit.set_log_capture("rdApp.*");
  const key = (mol: Mol): string => rdkit.get_inchikey_for_inchi(mol.get_inchi());

  function analyse(mol: Mol): Analysis {
    const all = JSON.parse(mol.get_descriptors()) as Record<string, number>;
    const value = (name: string): number => all[name] ?? 0;
    const properties = {
      Mass: value("amw"),
      "Exact mass": value("exactmw"),
      Formula: mol.get_inchi().split("/")[1] ?? "",
      cLogP: value("CrippenClogP"),
      TPSA: value("tpsa"),
      "H-bond donors": value("NumHBD"),
      "H-bond acceptors": value("NumHBA"),
      "Rotatable bonds": value("NumRotatableBonds"),
      FSP3: value("FractionCSP3"),
      "Heavy atoms": value("NumHeavyAtoms"),
      "Aromatic rings": value("NumAromaticRings"),
      InChIKey: key(mol) || null,
    };
    return {
      smiles: mol.get_smiles(),
      properties,
      duplicateKey: key(mol) || mol.get_cxsmiles(),
      indexEntry: new Uint8Array(indexEntry(mol)),
    };
  }

  return async (given, input) => {
    const task = given as Task;
    if (task.type === "split") return splitStructures(input);
    if (task.type === "drawnQuery") return input;
    log?.clear_buffer();
    const mol = rdkit.get_mol(input);
    if (!mol)
      throw new ChemistryError(`The structure cannot be read: ${log?.get_buffer().split("\n")[0]?.slice(11) ?? ""}`);
    try {
      if (task.type === "check") return null;
      if (task.type === "depict") return mol.get_svg();
      if (task.type !== "convert") return analyse(mol);
      switch (task.format.name) {
        case "mrv":
          return writeMrv(readV3000(mol.get_v3Kmolblock()));
        case "smiles":
          return mol.get_smiles();
        case "cxsmiles":
          return mol.get_cxsmiles();
        case "mol":
          return mol.get_molblock();
        case "sdf":
          return `${mol.get_molblock()}$$$$\n`;
        case "inchi":
          return mol.get_inchi();
        case "inchikey":
          return key(mol);
        default:
          throw new ChemistryError(`The structure cannot be written as ${task.format.name}.`);
      }
    } finally {
      mol.delete();
    }
  };
});

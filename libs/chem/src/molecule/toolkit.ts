import type { MainModule, Mol } from "@rdkit/rdkit";
import { ChemistryError } from "../outcome.js";
import { loadRdkit } from "./load-rdkit.js";

/** RDKit, with every molecule it makes kept on a list until `release`. */
export interface Toolkit {
  rdkit: MainModule;
  /** Reads SMILES, a molblock or RDKit's JSON. Throws a ChemistryError with RDKit's reason. */
  parse(text: string, options?: { keepHydrogens?: boolean }): Mol;

  copy(mol: Mol): Mol;
  release(): void;
}

const WITH_HYDROGENS = JSON.stringify({ strictParsing: true, removeHs: false });
const WITHOUT_HYDROGENS = JSON.stringify({ strictParsing: true, removeHs: true });
/** Perceiving stereo again would drop that of double bonds, since JSON has no bond directions. */
const AS_GIVEN = JSON.stringify({ removeHs: false, assignStereo: false });
/** With no argument at all, remove_hs takes deuterium and protons too. */
const PLAIN_HYDROGENS = JSON.stringify({ removeIsotopes: false });

export async function loadToolkit(): Promise<Toolkit> {
  const rdkit = await loadRdkit();
  const capture = rdkit.set_log_capture("rdApp.*");
  if (!capture) throw new Error("RDKit's log cannot be captured.");
  const molecules: Mol[] = [];
  return {
    rdkit,
    parse(text, { keepHydrogens = false } = {}) {
      capture.clear_buffer();
      const isMolblock = text.includes("\n");
      const options = isMolblock
        ? keepHydrogens
          ? WITH_HYDROGENS
          : WITHOUT_HYDROGENS
        : text.startsWith("{")
          ? AS_GIVEN
          : WITH_HYDROGENS;
      const mol = rdkit.get_mol(text, options);
      if (!mol) throw new ChemistryError(explain(capture.get_buffer(), text));
      molecules.push(mol);
      // Asked to remove the hydrogens of a SMILES itself, get_mol loses the stereo of ring nitrogens.
      if (!isMolblock && !keepHydrogens && /\[(?:H|#1)(?![a-z])/.test(text)) mol.remove_hs_in_place(PLAIN_HYDROGENS);
      return mol;
    },

    copy(mol) {
      const copy = mol.copy();
      if (!copy) throw new Error("RDKit could not copy a molecule.");
      molecules.push(copy);
      return copy;
    },
    release() {
      for (const mol of molecules.splice(0)) mol.delete();
    },
  };
}

/** RDKit counts atoms from 0, and chemists from 1. */
function explain(log: string, text: string): string {
  const valence = /Explicit valence for atom # ?(\d+) (\w+),? (\d+)?/.exec(log);
  if (valence) {
    const [, index, element = "", bonds] = valence;
    return `Atom ${Number(index) + 1} (${element}) has ${bonds ? `a valence of ${bonds}, which is` : "a valence"} more than it allows. Is a charge missing?`;
  }
  const unkekulized = /Unkekulized atoms: ([\d ]+)/.exec(log)?.[1]?.trim().split(" ");
  if (unkekulized) {
    const atoms = unkekulized.slice(0, 12).map((index) => Number(index) + 1);
    return `The aromatic ring at atoms ${atoms.join(", ")} has no Kekulé form. Is a hydrogen or a charge missing, as in [nH]?`;
  }
  const stray = /non-ring atom (\d+) marked aromatic/.exec(log);
  if (stray) return `Atom ${Number(stray[1]) + 1} is written as aromatic, but is in no ring.`;

  const lines = log.split("\n").map((line) => line.replace(/^\[[\d:]+\]/, "").trim());
  const reason = lines.find((line) => /\w/.test(line) && !/^warning/i.test(line))?.slice(0, 200);
  if (text.includes("M  END") || text.startsWith("{"))
    return `The connection table cannot be read${reason ? `: ${reason.replace(/\.$/, "")}` : ""}.`;
  const syntax = /SMILES Parse Error: (.*?)(?: while parsing| for input|$)/m.exec(log)?.[1];
  const position = /around position (\d+)/.exec(log)?.[1];
  const cause =
    syntax ?? reason ?? (text.includes("|") ? "the part between the bars is not CXSMILES" : "it is malformed");
  return `The SMILES cannot be read: ${cause}${position ? ` near character ${position}` : ""}.`;
}

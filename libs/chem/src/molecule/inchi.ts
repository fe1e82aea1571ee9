import type { Mol } from "@rdkit/rdkit";
import { at } from "../drawing/drawing.js";
import { ChemistryError, quote } from "../outcome.js";
import { graphOf, molOf } from "./graph.js";
import type { Indigo } from "./indigo.js";
import type { Molecule } from "./molecule.js";
import type { Toolkit } from "./toolkit.js";

/**
 * The standard InChI, or "" where there is none. InChI reads double bonds from coordinates. Those of a CXSMILES only
 * illustrate it, so they must not settle a bond that the SMILES leaves open.
 */
export function inchiOf(toolkit: Toolkit, { input, mol, graph }: Molecule): string {
  return (!input.sketch && input.text.includes("|") && mol.has_coords() ? molOf(toolkit, graph) : mol).get_inchi();
}

export function inchiKeyOf({ rdkit }: Toolkit, inchi: string): string | null {
  return inchi ? rdkit.get_inchikey_for_inchi(inchi) : null;
}

/** A SMILES that has exactly this InChI. */
export function smilesFromInchi(toolkit: Toolkit, indigo: Indigo, text: string): string {
  const [inchi = "", ...others] = text
    .trim()
    .split(/\s+/)
    .filter((word) => !word.startsWith("AuxInfo="));
  if (others[0])
    throw new ChemistryError(
      `The InChI ends at a space, and ${quote(others[0])} follows it. Send one structure alone.`,
    );
  const mol = toolkit.parse(indigo(inchi, "inchi").split(" ", 1)[0] ?? "");
  const layers = (each: string): string => each.slice(each.indexOf("/"));
  const options = `${inchi.includes("/f") ? "-FixedH" : ""} ${inchi.includes("/r") ? "-RecMet" : ""}`.trim();
  const match = [withAmides(toolkit, mol), mol].find(
    (candidate) => layers(candidate.get_inchi(options)) === layers(inchi),
  );
  if (!match) throw new ChemistryError("The InChI cannot be read: no structure was found that has exactly this InChI.");
  return match.get_smiles();
}

/** InChI does not say where a mobile hydrogen is, and its reader turns every amide into an imidic acid. */
function withAmides(toolkit: Toolkit, mol: Mol): Mol {
  const { atoms, bonds } = graphOf(mol);
  const ends = (order: number): { bond: (typeof bonds)[number]; carbon: number; other: (typeof atoms)[number] }[] =>
    bonds
      .filter(({ bo = 1 }) => bo === order)
      .flatMap((bond) =>
        [bond.atoms, bond.atoms.toReversed()].map(([carbon = 0, other = 0]) => ({
          bond,
          carbon,
          other: at(atoms, other),
        })),
      )
      .filter(({ carbon, other }) => at(atoms, carbon).z === undefined && !other.chg);
  const imines = ends(2).filter(({ other }) => other.z === 7);
  for (const hydroxyl of ends(1).filter(({ other }) => (other.z === 8 || other.z === 16) && other.impHs === 1)) {
    const imine = imines.find(({ carbon, bond }) => carbon === hydroxyl.carbon && bond.bo === 2);
    if (!imine) continue;
    Object.assign(imine.bond, { bo: 1, stereo: undefined, stereoAtoms: undefined });
    imine.other.impHs = (imine.other.impHs ?? 0) + 1;
    hydroxyl.bond.bo = 2;
    hydroxyl.other.impHs = 0;
  }
  return molOf(toolkit, { atoms, bonds });
}

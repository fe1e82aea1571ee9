import type { Mol } from "@rdkit/rdkit";
import type { PickledMolecule } from "@retort/search/entry";
import type { CalculatedFields } from "../analysis.js";
import { ELEMENTS } from "../drawing/elements.js";
import type { Toolkit } from "../molecule/toolkit.js";
import { isAcceptor, isDonor, rotatableBonds } from "./counts.js";
import { logP } from "./logp.js";
import { polarSurface } from "./polar-surface.js";
import { skeletonOf, type Skeleton } from "./skeleton.js";

type Descriptors = Record<
  | "amw"
  | "exactmw"
  | "CrippenClogP"
  | "tpsa"
  | "NumHBD"
  | "NumHBA"
  | "NumRotatableBonds"
  | "FractionCSP3"
  | "NumHeavyAtoms"
  | "NumAromaticRings",
  number
>;

const ELECTRON_MASS = 0.00054857991;
/** RDKit's masses of single atoms, by their SMILES. */
const atomMasses = new Map<string, Descriptors>();

/**
 * RDKit's JS computes its 43 descriptors together, which takes longer than all the rest of an import. So for ordinary
 * organic molecules the ten that are needed are computed here, by RDKit's definitions, and tests hold the two equal.
 */
export function calculate(toolkit: Toolkit, mol: Mol, parts: PickledMolecule): Omit<CalculatedFields, "InChIKey"> {
  const skeleton = skeletonOf(parts);
  const values = skeleton ? ordinaryDescriptors(toolkit, parts, skeleton) : allDescriptors(mol);
  return {
    Mass: tidy(values.amw),
    "Exact mass": tidy(values.exactmw),
    Formula: formula(parts),
    cLogP: tidy(values.CrippenClogP),
    TPSA: tidy(values.tpsa),
    "H-bond donors": values.NumHBD,
    "H-bond acceptors": values.NumHBA,
    "Rotatable bonds": values.NumRotatableBonds,
    FSP3: values.FractionCSP3,
    "Heavy atoms": values.NumHeavyAtoms,
    "Aromatic rings": values.NumAromaticRings,
  };
}

function allDescriptors(mol: Mol): Descriptors {
  // Descriptors that are not needed here can be infinite or NaN, which JSON has no word for.
  return JSON.parse(mol.get_descriptors().replace(/:-?(?:nan|inf\w*)/gi, ":null")) as Descriptors;
}

function ordinaryDescriptors(
  toolkit: Toolkit,
  { atoms }: PickledMolecule,
  { sites, aromaticRings }: Skeleton,
): Descriptors {
  const massOf = (atom: string): Descriptors => {
    const known = atomMasses.get(atom) ?? allDescriptors(toolkit.parse(`[${atom}]`));
    atomMasses.set(atom, known);
    return known;
  };
  const hydrogen = massOf("H");
  let [amw, exactmw] = [0, 0];
  for (const { element, isotope, hydrogens, charge } of atoms) {
    const mass = massOf(`${isotope || ""}${ELEMENTS[element] ?? "*"}`);
    amw += mass.amw + hydrogens * hydrogen.amw;
    exactmw += mass.exactmw + hydrogens * hydrogen.exactmw - charge * ELECTRON_MASS;
  }
  const carbons = sites.filter(({ element }) => element === "C");
  return {
    amw,
    exactmw,
    CrippenClogP: logP(sites),
    tpsa: polarSurface(sites),
    NumHBD: sites.filter(isDonor).length,
    NumHBA: sites.filter(isAcceptor).length,
    NumRotatableBonds: rotatableBonds(sites),
    FractionCSP3:
      carbons.filter(({ links, hydrogens }) => links.length + hydrogens === 4).length / (carbons.length || 1),
    NumHeavyAtoms: sites.length,
    NumAromaticRings: aromaticRings,
  };
}

/** Carbon, hydrogen, the other elements by alphabet, and the net charge. */
function formula({ atoms }: PickledMolecule): string {
  const counts = new Map([
    ["C", 0],
    ["H", 0],
  ]);
  const add = (symbol: string, count: number): void => void counts.set(symbol, (counts.get(symbol) ?? 0) + count);
  let charge = 0;
  for (const atom of atoms) {
    add(ELEMENTS[atom.element] ?? "*", 1);
    add("H", atom.hydrogens);
    charge += atom.charge;
  }
  const term = (symbol: string, count = 0): string => (count === 0 ? "" : count === 1 ? symbol : `${symbol}${count}`);
  const symbols = ["C", "H", ...[...counts.keys()].slice(2).sort()];
  return (
    symbols.map((symbol) => term(symbol, counts.get(symbol))).join("") + term(charge > 0 ? "+" : "-", Math.abs(charge))
  );
}

/** A sum of table values picks up binary noise that depends on the order of the atoms. */
function tidy(value: number): number {
  return Number(value.toFixed(9)) + 0;
}

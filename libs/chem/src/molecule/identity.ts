import { createHash } from "node:crypto";
import type { Mol } from "@rdkit/rdkit";
import { at } from "../drawing/drawing.js";
import { hasGeometry, isAxis, molOf, neighboursOf, type Graph } from "./graph.js";
import { inchiKeyOf, inchiOf } from "./inchi.js";
import type { Molecule } from "./molecule.js";
import type { Toolkit } from "./toolkit.js";

type StereoGroup = NonNullable<Graph["stereoGroups"]>[number];

const POLYMER_TYPES = new Set(["SRU", "MON", "MER", "COP", "CRO", "MOD", "GRA", "ANY"]);
/** Each group doubles the isomers to list. */
const MAX_LISTED_GROUPS = 8;

/**
 * The InChIKey, for a compound that standard InChI describes in full. Otherwise a digest of what the structure means:
 * the samples it could be (one for each choice of its OR groups), each a mixture of isomers (its AND groups). So the
 * key does not depend on which isomer was drawn, and a group whose inversion changes nothing drops out.
 */
export function duplicateKey(toolkit: Toolkit, { mol, graph }: Molecule, inchiKey: string | null): string {
  const groups = openGroups(graph);
  const brackets = polymerBrackets(graph);
  const hasAxes = graph.bonds.some(isAxis);
  if (inchiKey && groups.length === 0 && !brackets && !hasAxes) return inchiKey;

  const axes = hasAxes ? chiralAxes(mol, graph) : [];
  const isomer = (inverted: readonly StereoGroup[]): string => {
    const centres = new Set(inverted.flatMap(({ atoms = [] }) => atoms));
    const turned = new Set(inverted.flatMap(({ bonds = [] }) => bonds));
    const atoms = graph.atoms.map((atom, index) =>
      centres.has(index) && atom.stereo ? { ...atom, stereo: atom.stereo === "cw" ? "ccw" : "cw" } : atom,
    );
    const bonds = graph.bonds.map((bond) => (isAxis(bond) ? { atoms: bond.atoms } : bond));
    const variant = molOf(toolkit, { atoms, bonds });
    const twists = axes.map(({ bond, place, plus }) => `${place}${plus === turned.has(bond) ? "M" : "P"}`).sort();
    return (
      [(inchiKey && inchiKeyOf(toolkit, variant.get_inchi())) ?? variant.get_smiles(), ...twists].join(" ") + brackets
    );
  };
  if (groups.length > MAX_LISTED_GROUPS) {
    return digest(mol.get_cxsmiles('{"CX_ENHANCEDSTEREO":true,"CX_BOND_ATROPISOMER":true}') + brackets);
  }
  const mixed = subsets(groups.filter(({ type }) => type === "and"));
  const samples = subsets(groups.filter(({ type }) => type === "or")).map((choice) =>
    distinct(mixed.map((inverted) => isomer([...choice, ...inverted]))).join(" & "),
  );
  const meaning = distinct(samples).join(" | ");
  return /^[A-Z]{14}-[A-Z]{10}-[A-Z]$/.test(meaning) ? meaning : digest(meaning);
}

/** Stricter than being duplicates: also the same tautomer and charges. For checking what was written. */
export function isSameStructure(toolkit: Toolkit, a: Molecule, b: Molecule): boolean {
  const beyondSmiles = ({ graph }: Molecule): boolean =>
    openGroups(graph).length > 0 || graph.bonds.some(isAxis) || polymerBrackets(graph) !== "";
  const sameSmiles = a.mol.get_smiles() === b.mol.get_smiles();
  if (sameSmiles && !beyondSmiles(a) && !beyondSmiles(b)) return true;

  // RDKit's SMILES is not always canonical for cages and symmetric rings, so a difference there proves nothing.
  const outline = ({ mol, graph }: Molecule): string =>
    [
      mol.get_smiles('{"doIsomericSmiles":false}'),
      mol.get_smiles().match(/@+/g)?.length,
      graph.bonds.filter(hasGeometry).length,
      ...(mol.get_smiles().match(/@(?:SP|TB|OH)\d*/g) ?? []),
    ].join();
  const key = (compound: Molecule): string =>
    duplicateKey(toolkit, compound, inchiKeyOf(toolkit, inchiOf(toolkit, compound)));
  return (sameSmiles || outline(a) === outline(b)) && key(a) === key(b);
}

export function openGroups({ stereoGroups = [] }: Graph): StereoGroup[] {
  return stereoGroups.filter(({ type }) => type !== "abs");
}

function chiralAxes(mol: Mol, graph: Graph): { bond: number; place: string; plus: boolean }[] {
  const { CIP_bonds: labels } = JSON.parse(mol.get_stereo_tags()) as { CIP_bonds: [number, number, string][] };
  return graph.bonds.flatMap((bond, index) => {
    const label = labels.find(([from, to]) => bond.atoms.includes(from) && bond.atoms.includes(to))?.[2] ?? "";
    return isAxis(bond) && /[MP]/i.test(label)
      ? [{ bond: index, place: placeOf(graph, bond.atoms), plus: /P/i.test(label) }]
      : [];
  });
}

function polymerBrackets(graph: Graph): string {
  const text = (value: unknown, otherwise: string): string =>
    (typeof value === "string" && value ? value : otherwise).toUpperCase();
  return (graph.substanceGroups ?? [])
    .filter(({ properties }) => POLYMER_TYPES.has(text(properties["TYPE"], "")))
    .map(({ properties, atoms = [] }) => {
      const type = text(properties["TYPE"], "");
      const repeats =
        type === "SRU" ? [text(properties["CONNECT"], "EU"), /\d.*/.exec(text(properties["LABEL"], ""))?.[0]] : [];
      return ` ${[type, text(properties["SUBTYPE"], ""), ...repeats, placeOf(graph, atoms)].join(":")}`;
    })
    .sort()
    .join("");
}

/** Names a set of atoms whatever their numbering and the tautomer: by the elements at each distance from the set. */
function placeOf(graph: Graph, atoms: readonly number[]): string {
  const neighbours = neighboursOf(graph);
  const element = (atom: number): number => at(graph.atoms, atom).z ?? 6;
  const seen = new Set(atoms);
  const shells: string[] = [];
  for (let shell = [...seen]; shell.length > 0;) {
    shells.push(
      shell
        .map(element)
        .filter((z) => z !== 1)
        .sort()
        .join(),
    );
    shell = [...new Set(shell.flatMap((atom) => at(neighbours, atom)))].filter(
      (atom) => !seen.has(atom) && element(atom) !== 1,
    );
    for (const atom of shell) seen.add(atom);
  }
  return shells.join("/");
}

function subsets<T>(items: readonly T[]): T[][] {
  return items.reduce<T[][]>((all, item) => [...all, ...all.map((subset) => [...subset, item])], [[]]);
}

function distinct(texts: readonly string[]): string[] {
  return [...new Set(texts)].sort();
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, 27);
}

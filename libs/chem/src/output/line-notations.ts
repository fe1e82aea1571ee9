import { ELEMENTS } from "../drawing/elements.js";
import type { Format } from "../format.js";
import { isAxis } from "../molecule/graph.js";
import type { Molecule } from "../molecule/molecule.js";
import type { Toolkit } from "../molecule/toolkit.js";

const CX_FIELDS = [
  "ATOM_LABELS",
  "MOLFILE_VALUES",
  "RADICALS",
  "ENHANCEDSTEREO",
  "SGROUPS",
  "POLYMER",
  "BOND_ATROPISOMER",
  "COORDINATE_BONDS",
  "HYDROGEN_BONDS",
  "ZERO_BONDS",
];

const ATOM = /\[(\d*)([A-Za-z][a-z]?)(@+(?:[A-Z]{2}\d*)?)?(H\d*)?([^\]]*)\]|\[[^\]]*\]|(Cl|Br|[A-Za-z])/g;

export function smiles({ mol }: Molecule, format: Format): string {
  if (format.hydrogens === "add") mol.add_hs_in_place();
  return format.rings === "kekule" ? mol.get_smiles(options(format, [])) : mol.get_smiles();
}

/** Spellings of the molecule, best first. The caller takes the first that reads back right. */
export function* cxsmiles(toolkit: Toolkit, { input, graph }: Molecule, format: Format): Generator<string> {
  const mol = toolkit.parse(input.text);
  if (format.hydrogens === "add") mol.add_hs_in_place();
  const drawn = options(format, [...CX_FIELDS, "COORDS", "BOND_CFG"]);
  if (mol.has_coords() && !format.unique) yield mol.get_cxsmiles(drawn);
  yield mol.get_cxsmiles(options(format, CX_FIELDS));
  // The wedge of a chiral axis does not always have one meaning without coordinates.
  if (mol.has_coords() && graph.bonds.some(isAxis)) yield mol.get_cxsmiles(drawn);
}

/** Spelled from the SMILES, because RDKit's own SMARTS leaves out the hydrogen of [nH], and with it the tautomer. */
export function smarts({ mol }: Molecule, format: Format): string {
  if (format.hydrogens === "add") mol.add_hs_in_place();
  const text =
    format.name === "smarts"
      ? mol.get_smiles(options(format, [], true))
      : mol.get_cxsmiles(options(format, CX_FIELDS, true));
  return text.replace(/^\S+/, (notation) => notation.replace(ATOM, smartsAtom));
}

function smartsAtom(whole: string, ...parts: (string | undefined)[]): string {
  const [isotope = "", bracketed, chirality = "", hydrogens, rest = "", bare] = parts;
  const symbol = bracketed ?? bare;
  if (!symbol) return whole;
  const number = ELEMENTS.indexOf(symbol.charAt(0).toUpperCase() + symbol.slice(1));
  // Brackets with no H say that there is none, which SMARTS has to spell out. An ion or a stereocentre needs no telling.
  const isImplied = !bracketed || number === 1 || chirality !== "" || /^[+-]/.test(rest);
  return `[${isotope}#${number}${chirality}${hydrogens ?? (isImplied ? "" : "H0")}${rest}]`;
}

function options({ rings }: Format, fields: readonly string[], allBondsExplicit = false): string {
  const flags = Object.fromEntries(fields.map((field) => [`CX_${field}`, true]));
  return JSON.stringify({ doKekule: rings === "kekule", allBondsExplicit, ...flags });
}

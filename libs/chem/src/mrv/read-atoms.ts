import { ELEMENTS } from "../drawing/elements.js";
import type { Atom } from "../drawing/drawing.js";
import { ChemistryError, quote } from "../outcome.js";
import { childNamed, childrenNamed, type XmlElement } from "../xml.js";
import { UNPAIRED_ELECTRONS } from "./vocabulary.js";

export interface MrvAtom {
  id: string;
  atom: Atom;
  attributes: XmlElement["attributes"];
  parity?: XmlElement;
}

/** In the spelling with one list for each attribute, 0 means "none" except in these. */
const ZERO_COUNTS = new Set(["x2", "y2", "x3", "y3", "z3", "mrvValence"]);
const LISTS = [
  ...ZERO_COUNTS,
  ...["elementType", "formalCharge", "isotope", "isotopeNumber", "radical", "hydrogenCount", "mrvMap", "mrvAlias"],
  ...["mrvPseudo", "mrvStereoGroup", "mrvQueryProps", "rgroupRef"],
];
/** Marvin's own files have these lists too short, and what depends on them is checked later. */
const LOOSE_LISTS = ["sgroupRef", "attachmentPoint", "sgroupAttachmentPoint"];
const HYDROGEN_ISOTOPES = new Map([
  ["D", 2],
  ["T", 3],
]);

export function readAtoms(molecule: XmlElement): MrvAtom[] {
  return childrenNamed(molecule, "atomArray").flatMap((array) => [
    ...listedAtoms(array).map((attributes) => readAtom(attributes)),
    ...childrenNamed(array, "atom").map((atom) => readAtom(atom.attributes, childNamed(atom, "atomParity"))),
  ]);
}

function listedAtoms({ attributes }: XmlElement): XmlElement["attributes"][] {
  const atoms = words(attributes["atomID"]).map((id): XmlElement["attributes"] => ({ id }));
  if (atoms.length === 0 && !attributes["elementType"]) return [];
  for (const name of [...LISTS, ...LOOSE_LISTS]) {
    const values = words(attributes[name]);
    if (values.length > 0 && values.length !== atoms.length && !LOOSE_LISTS.includes(name)) {
      throw new ChemistryError(`The MRV lists ${values.length} values of ${name} for ${atoms.length} atoms.`);
    }
    for (const [index, atom] of atoms.entries()) {
      const value = values[index];
      if (value !== undefined && value !== "-" && (value !== "0" || ZERO_COUNTS.has(name))) atom[name] = value;
    }
  }
  return atoms;
}

function readAtom(attributes: XmlElement["attributes"], parity?: XmlElement): MrvAtom {
  const { id = "", elementType = "", radical = "0", mrvStereoGroup = "0" } = attributes;
  const refuse = (name: string): never => {
    throw new ChemistryError(
      `Atom ${quote(id)} has ${name}=${quote(attributes[name] ?? "")}, which is not a valid value.`,
    );
  };
  const number = (name: string, shape: RegExp): number | undefined => {
    const text = attributes[name]?.trim();
    if (text === undefined || text === "-") return undefined;
    return shape.test(text) && Math.abs(Number(text)) < 1e9 ? Number(text) : refuse(name);
  };
  const count = (name: string): number | undefined => number(name, /^\d{1,3}$/);
  const coordinate = (name: string): number | undefined =>
    number(name, /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i);

  const isotopeOfHydrogen = HYDROGEN_ISOTOPES.get(elementType);
  if (!isotopeOfHydrogen && !ELEMENTS.includes(elementType) && !/^[RXAQ]$/.test(elementType)) refuse("elementType");
  if (!/^(?:0|abs|(?:and|or)\d{1,6})$/i.test(mrvStereoGroup)) refuse("mrvStereoGroup");
  const pseudo = unescape(attributes["mrvPseudo"]);
  const is3D = attributes["x3"] !== undefined;
  const rgroup = count("rgroupRef");
  const spin = count("spinMultiplicity");
  const atom: Atom = {
    // A pseudo atom is only its label: the carbon in its elementType is a filler.
    symbol: pseudo ? "Pol" : isotopeOfHydrogen ? "H" : elementType === "R" && rgroup ? "R#" : elementType,
    x: coordinate(is3D ? "x3" : "x2") ?? 0,
    y: coordinate(is3D ? "y3" : "y2") ?? 0,
    z: coordinate("z3") ?? 0,
    charge: number("formalCharge", /^[+-]?\d{1,2}$/),
    isotope: count("isotope") ?? count("isotopeNumber") ?? isotopeOfHydrogen,
    unpairedElectrons: radical === "0" ? spin && spin - 1 : (UNPAIRED_ELECTRONS.get(radical) ?? refuse("radical")),
    valence: count("mrvValence"),
    hydrogens: count("hydrogenCount"),
    map: count("mrvMap"),
    alias: pseudo ?? unescape(attributes["mrvAlias"]),
    rgroup,
    stereoGroup: mrvStereoGroup === "0" ? undefined : mrvStereoGroup.toLowerCase(),
  };
  return { id, atom, attributes, parity };
}

function unescape(text: string | undefined): string | undefined {
  return text?.replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function words(text = ""): string[] {
  return text.match(/\S+/g) ?? [];
}

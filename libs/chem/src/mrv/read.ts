import {
  at,
  BOND,
  bondsByAtom,
  withoutAtoms,
  type Bond,
  type Drawing,
  type Point,
  type Sgroup,
} from "../drawing/drawing.js";
import { ChemistryError, quote } from "../outcome.js";
import { childNamed, childrenNamed, type XmlElement } from "../xml.js";
import { attachAbbreviation, type Abbreviation } from "./abbreviations.js";
import { unfoldMultiples } from "./multiples.js";
import { queryAtom } from "./query-atoms.js";
import { readAtoms, words, type MrvAtom } from "./read-atoms.js";
import { BOND_CONVENTIONS, BOND_ORDERS, QUERY_BONDS, SGROUP_TYPES } from "./vocabulary.js";

/** The index of the atom with that ID. */
type Find = (id: string) => number;

const BOND_MARKS = new Map<string, Bond["stereo"]>([
  ["W", "wedge"],
  ["cml:W", "wedge"],
  ["1", "wedge"],
  ["H", "hash"],
  ["cml:H", "hash"],
  ["6", "hash"],
  ["3", "either"],
  ["4", "either"],
]);

/** Reads a `<molecule>` with its abbreviations and multiple groups written out as atoms. */
export function readMrv(molecule: XmlElement, maxAtoms: number): Drawing {
  const parts = withNested(molecule).map((element) => ({ element, atoms: readAtoms(element) }));
  const atoms = parts.flatMap((part) => part.atoms);
  const find = finder(atoms);
  const bondElements = parts.flatMap(({ element }) => childrenNamed(element, "bondArray").flatMap(bondsIn));
  const drawing: Drawing = {
    name: molecule.attributes["title"]?.trim() ?? "",
    atoms: atoms.map((atom) => ({ ...atom.atom, parity: readParity(atom, find) })),
    bonds: bondElements.map((bond) => readBond(bond, find)),
    sgroups: [],
    absolute: molecule.attributes["absStereo"] === "true",
  };

  const abbreviations: Abbreviation[] = [];
  for (const { element, atoms: own } of parts.slice(1)) {
    const { id, role, atomRefs, center = "" } = element.attributes;
    if (role === undefined) continue; // CML nests the parts of a salt as plain molecules
    const referring = atoms.flatMap(({ attributes }, index) => (id && attributes["sgroupRef"] === id ? [index] : []));
    const members =
      own.length > 0 ? own.map((atom) => find(atom.id)) : atomRefs ? words(atomRefs).map(find) : referring;
    if (role === "MulticenterSgroup") {
      readMulticentre(drawing, find(center), members);
      continue;
    }
    const group = readSgroup(element, members);
    drawing.sgroups.push(group);
    const standIn = referring.find((index) => at(drawing.atoms, index).symbol === "R" && !members.includes(index));
    if (own.length === 0 || standIn === undefined) continue;
    group.expanded = false;
    abbreviations.push({ group, standIn, attachment: attachmentFinder(element, own, bondElements, find) });
  }
  for (const abbreviation of abbreviations) attachAbbreviation(drawing, abbreviation);

  readQueries(drawing, atoms);
  return unfoldMultiples(withoutAtoms(drawing, new Set(abbreviations.map(({ standIn }) => standIn))), maxAtoms);
}

function withNested(molecule: XmlElement): XmlElement[] {
  return [molecule, ...childrenNamed(molecule, "molecule").flatMap(withNested)];
}

function finder(atoms: readonly MrvAtom[]): Find {
  const indexes = new Map<string, number>();
  for (const [index, { id }] of atoms.entries()) {
    if (id && indexes.has(id)) throw new ChemistryError(`Two atoms have the ID ${quote(id)}.`);
    if (id) indexes.set(id, index);
  }
  return (id) => {
    const index = indexes.get(id);
    if (index === undefined)
      throw new ChemistryError(`The file refers to the atom ${quote(id)}, which it does not have.`);
    return index;
  };
}

/** Bonds, like atoms, come as elements or as one list for each attribute. */
function bondsIn(array: XmlElement): XmlElement[] {
  const [first = [], second = [], orders = []] = ["atomRef1", "atomRef2", "order"].map((name) =>
    words(array.attributes[name]),
  );
  const listed = first.map((from, index) => ({
    name: "bond",
    attributes: { atomRefs2: `${from} ${second[index] ?? ""}`, order: orders[index] },
    children: [],
    text: "",
  }));
  return [...listed, ...childrenNamed(array, "bond")];
}

function readBond(element: XmlElement, find: Find): Bond {
  const { atomRefs2 = "", order = "", convention = "", queryType, topology } = element.attributes;
  const [from, to, third] = words(atomRefs2).map(find);
  if (from === undefined || to === undefined || third !== undefined || from === to) {
    throw new ChemistryError(`A bond must join two atoms, and one joins ${quote(atomRefs2)}.`);
  }
  const type = queryType ? QUERY_BONDS.get(queryType) : (BOND_CONVENTIONS.get(convention) ?? BOND_ORDERS.get(order));
  if (!type)
    throw new ChemistryError(
      `The bond ${quote(atomRefs2)} has the unknown type ${quote(queryType ?? (order || convention))}.`,
    );
  const bond: Bond = { from, to, type, topology: topology === "ring" || topology === "chain" ? topology : undefined };

  const stereo = childNamed(element, "bondStereo");
  const mark = stereo?.text.trim() || (stereo?.attributes["conventionValue"] ?? stereo?.attributes["dictRef"] ?? "0");
  if (/^(?:cml:)?[CT]$/.test(mark)) {
    return { ...bond, geometry: { cis: mark.endsWith("C"), atoms: words(stereo?.attributes["atomRefs4"]).map(find) } };
  }
  if (mark === "0") return bond;
  if (!BOND_MARKS.has(mark))
    throw new ChemistryError(`The bond ${quote(atomRefs2)} has the unknown stereo mark ${quote(mark)}.`);
  return { ...bond, stereo: BOND_MARKS.get(mark) };
}

function readParity({ parity }: MrvAtom, find: Find): Drawing["atoms"][number]["parity"] {
  const sign = Number(parity?.text);
  return sign ? { clockwise: sign > 0, neighbours: words(parity?.attributes["atomRefs4"]).map(find) } : undefined;
}

function readMulticentre(drawing: Drawing, centre: number, members: number[]): void {
  at(drawing.atoms, centre).symbol = "*";
  for (const bond of drawing.bonds.filter(({ from, to }) => from === centre || to === centre)) {
    bond.endpoints = { atoms: members, attach: bond.type === BOND.coordinate ? "ALL" : "ANY" };
  }
}

function readSgroup(element: XmlElement, atoms: number[]): Sgroup {
  const {
    role = "",
    title,
    connect,
    fieldName = "",
    fieldData,
    units = "",
    placement,
    dataDetached,
  } = element.attributes;
  const type = SGROUP_TYPES.get(role);
  if (!type) throw new ChemistryError(`The S-group role ${quote(role)} is not known.`);
  const point = ({ attributes }: XmlElement): Point => ({ x: finite(attributes["x"]), y: finite(attributes["y"]) });
  const corners = childrenNamed(childNamed(element, "MBracket"), "MPoint").map(point);
  const brackets: Sgroup["brackets"] =
    corners.length === 4
      ? [
          [at(corners, 0), at(corners, 1)],
          [at(corners, 2), at(corners, 3)],
        ]
      : [];
  if (type !== "DAT") {
    const subtype = type === "COP" ? /^(?:alt|ran|blo)/i.exec(title ?? "")?.[0].toUpperCase() : undefined;
    const joined = /^(?:ht|hh|eu)/i.exec(connect ?? "")?.[0].toUpperCase() ?? (type === "SRU" ? "HT" : undefined);
    return { type, atoms, label: title, subtype, connect: joined, expanded: type === "SUP", brackets };
  }
  const value =
    fieldData ??
    childrenNamed(element, "dataLine")
      .map(({ text }) => text)
      .join("\n");
  const shown = { position: point(element), detached: dataDetached !== "false", relative: placement === "Relative" };
  return { type, atoms, brackets, data: { name: fieldName, value, units, ...shown } };
}

function finite(text: string | undefined): number {
  return Math.abs(Number(text)) < 1e4 ? Number(text) : 0;
}

/** Newer files name the bond of each attachment point. Older ones number the points in the order of the bonds. */
function attachmentFinder(
  group: XmlElement,
  own: MrvAtom[],
  bonds: XmlElement[],
  find: Find,
): Abbreviation["attachment"] {
  const points = childNamed(group, "AttachmentPointArray")?.children.map(({ attributes }) => attributes) ?? [];
  const numberOf = ({ attributes }: MrvAtom): string | undefined =>
    attributes["sgroupAttachmentPoint"] ?? attributes["attachmentPoint"];
  const numbered = own.filter(numberOf);
  return (bond, order) => {
    const id = at(bonds, bond).attributes["id"];
    const named = points.find((point) => id && point["bond"] === id)?.["atom"];
    const counted = numbered.length === 1 ? numbered[0] : numbered.find((atom) => numberOf(atom) === String(order));
    const atom = named ?? counted?.id ?? (own.length === 1 ? own[0]?.id : undefined);
    return atom === undefined ? undefined : find(atom);
  };
}

function readQueries(drawing: Drawing, atoms: readonly MrvAtom[]): void {
  const bonds = bondsByAtom(drawing);
  for (const [index, { attributes }] of atoms.entries()) {
    const { mrvQueryProps = "0", attachmentPoint = "0" } = attributes;
    if (
      attachmentPoint !== "0" &&
      !drawing.sgroups.some((group) => group.type === "SUP" && group.atoms.includes(index))
    ) {
      at(drawing.atoms, index).query = ["ATTCHPT=1"];
    }
    if (mrvQueryProps === "0") continue;
    const { atom, group } = queryAtom(at(drawing.atoms, index), index, mrvQueryProps, at(bonds, index).length);
    drawing.atoms[index] = atom;
    if (group) drawing.sgroups.push(group);
  }
}

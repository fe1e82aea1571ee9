import {
  at,
  BOND,
  bondsByAtom,
  crossingBonds,
  type Atom,
  type Bond,
  type Drawing,
  type Sgroup,
} from "../drawing/drawing.js";
import { tag, type XmlAttributes } from "../xml.js";
import { drawnHydrogens } from "./cml.js";
import {
  BOND_CONVENTIONS,
  BOND_ORDERS,
  mrvDocument,
  SGROUP_TYPES,
  spelling,
  UNPAIRED_ELECTRONS,
} from "./vocabulary.js";

/** Multiple groups must already be folded to one copy, which is how MRV holds them. */
export function writeMrv(drawing: Drawing): string {
  return mrvDocument(moleculeTag(drawing, "mrv"));
}

/** MRV is a dialect of CML. What plain CML has no word for, such as a crossed bond, is written as Marvin does. */
export function writeCml(drawing: Drawing): string {
  return tag("cml", { xmlns: "http://www.xml-cml.org/schema" }, moleculeTag(drawing, "cml"));
}

function moleculeTag(drawing: Drawing, dialect: "mrv" | "cml"): string {
  const molId = (number: number): XmlAttributes => (dialect === "mrv" ? { molID: `m${number}` } : {});
  const atomBonds = bondsByAtom(drawing);
  const counts = (index: number): XmlAttributes =>
    (dialect === "mrv" ? mrvCounts : cmlCounts)(drawing, index, at(atomBonds, index));
  const { atoms, bonds } = drawing;
  const sgroups = drawing.sgroups.filter(({ type }) => spelling(SGROUP_TYPES, type));
  const is3D = atoms.some(({ z }) => z !== 0);
  const innermost = new Map<number, Sgroup>();
  for (const group of sgroups.toSorted((a, b) => b.atoms.length - a.atoms.length)) {
    for (const atom of group.atoms) innermost.set(atom, group);
  }
  const groupId = (group: Sgroup | undefined): string | undefined => group && `sg${sgroups.indexOf(group) + 1}`;

  // A contracted abbreviation holds its own atoms and bonds, and one R atom stands for it outside.
  const contracted = sgroups.filter((group) => dialect === "mrv" && isContractible(group, sgroups, bonds));
  const owners = new Map(contracted.flatMap((group) => group.atoms.map((atom) => [atom, group])));
  const standIn = (group: Sgroup): number => atoms.length + contracted.indexOf(group);
  const attachments = (group: Sgroup): { bond: number; atom: number }[] =>
    crossingBonds(bonds, group.atoms).map((bond) => {
      const { from, to } = at(bonds, bond);
      return { bond, atom: group.atoms.includes(from) ? from : to };
    });

  function atomArray(owner: Sgroup | undefined): string {
    const points = owner ? attachments(owner) : [];
    const own = atoms.map((atom, index) => {
      if (owners.get(index) !== owner) return "";
      const order = points.findIndex((point) => point.atom === index) + 1;
      const membership = owner
        ? { sgroupAttachmentPoint: order || undefined }
        : { sgroupRef: groupId(innermost.get(index)) };
      return atomTag(atom, index, is3D, { ...counts(index), ...membership });
    });
    const standIns = (owner ? [] : contracted).map((group) => {
      const { x, y, z } = at(atoms, at(attachments(group), 0).atom);
      return atomTag({ symbol: "R", x, y, z }, standIn(group), is3D, { sgroupRef: groupId(group) });
    });
    return tag("atomArray", {}, own.join("") + standIns.join(""));
  }

  function bondArray(owner: Sgroup | undefined): string {
    const own = bonds.map((bond, index) => {
      const [first, second] = [owners.get(bond.from), owners.get(bond.to)];
      if (first === second) return first === owner ? bondTag(bond, index) : "";
      const ends = { from: first ? standIn(first) : bond.from, to: second ? standIn(second) : bond.to };
      return owner ? "" : bondTag({ ...bond, ...ends }, index);
    });
    return tag("bondArray", {}, own.join(""));
  }

  const groups = sgroups.map((group, index) => {
    const identity = { ...molId(index + 2), id: groupId(group), role: spelling(SGROUP_TYPES, group.type) };
    const points = (group.type === "SUP" ? attachments(group) : []).map(({ atom, bond }, order) =>
      tag("attachmentPoint", { atom: atomId(atom), order: order + 1, bond: `b${bond + 1}` }),
    );
    const pointArray = points.length > 0 ? tag("AttachmentPointArray", {}, points.join("")) : "";
    return contracted.includes(group)
      ? tag("molecule", { ...identity, title: group.label ?? "" }, atomArray(group) + bondArray(group) + pointArray)
      : tag("molecule", { ...identity, ...sgroupAttributes(group) }, bracketTag(group) + pointArray);
  });
  const multicentres = bonds
    .flatMap(({ from, to, endpoints }) =>
      endpoints ? [{ ...endpoints, centre: at(atoms, from).symbol === "*" ? from : to }] : [],
    )
    .map(({ atoms: members, centre }, index) => {
      const number = sgroups.length + index + 1;
      const identity = { ...molId(number + 1), id: `sg${number}`, role: "MulticenterSgroup" };
      return tag("molecule", { ...identity, atomRefs: members.map(atomId).join(" "), center: atomId(centre) });
    });

  const attributes = {
    ...molId(1),
    title: drawing.name || undefined,
    absStereo: drawing.absolute && dialect === "mrv" ? "true" : undefined,
  };
  const content = atomArray(undefined) + bondArray(undefined) + groups.join("") + multicentres.join("");
  return tag("molecule", attributes, content);
}

/** With one bond to the outside, the R atom can sit exactly where that bond ends, so no angle changes. */
function isContractible(group: Sgroup, all: readonly Sgroup[], bonds: readonly Bond[]): boolean {
  if (group.type !== "SUP" || group.expanded || crossingBonds(bonds, group.atoms).length !== 1) return false;
  const overlaps = (atoms: readonly number[] = []): boolean => atoms.some((atom) => group.atoms.includes(atom));
  return (
    !all.some((other) => other !== group && overlaps(other.atoms)) &&
    !bonds.some((bond) => overlaps(bond.endpoints?.atoms))
  );
}

function atomTag(atom: Atom, index: number, is3D: boolean, others: XmlAttributes): string {
  return tag("atom", {
    id: atomId(index),
    elementType: atom.symbol,
    formalCharge: atom.charge,
    mrvMap: atom.map,
    mrvAlias: atom.alias,
    mrvStereoGroup: atom.stereoGroup,
    ...others,
    ...(is3D ? { x3: atom.x, y3: atom.y, z3: atom.z } : { x2: atom.x, y2: atom.y }),
  });
}

/** Marvin takes a hydrogen count of 0 for "not given", so having none is said with a valence. */
function mrvCounts({ atoms }: Drawing, index: number, bonds: readonly Bond[]): XmlAttributes {
  const { isotope, unpairedElectrons, hydrogens } = at(atoms, index);
  const countable = bonds.every(({ type }) => type <= BOND.triple);
  return {
    isotope,
    radical: spelling(UNPAIRED_ELECTRONS, unpairedElectrons),
    hydrogenCount: hydrogens || (countable ? undefined : hydrogens),
    mrvValence: hydrogens === 0 && countable ? bonds.reduce((sum, { type }) => sum + type, 0) : undefined,
  };
}

function cmlCounts({ atoms }: Drawing, index: number, bonds: readonly Bond[]): XmlAttributes {
  const { isotope, unpairedElectrons, hydrogens } = at(atoms, index);
  return {
    isotopeNumber: isotope,
    spinMultiplicity: unpairedElectrons && unpairedElectrons + 1,
    hydrogenCount: hydrogens === undefined ? undefined : hydrogens + drawnHydrogens(atoms, index, bonds),
  };
}

function bondTag({ from, to, type, stereo }: Bond, index: number): string {
  const attributes = {
    id: `b${index + 1}`,
    atomRefs2: `${atomId(from)} ${atomId(to)}`,
    order: spelling(BOND_ORDERS, type),
    convention: spelling(BOND_CONVENTIONS, type),
  };
  if (!stereo) return tag("bond", attributes);
  const either = { convention: "MDL", conventionValue: type === BOND.double ? 3 : 4 };
  const mark = stereo === "either" ? tag("bondStereo", either) : tag("bondStereo", {}, stereo === "wedge" ? "W" : "H");
  return tag("bond", attributes, mark);
}

function sgroupAttributes({ type, atoms, label, subtype, connect, data }: Sgroup): XmlAttributes {
  const atomRefs = atoms.map(atomId).join(" ");
  if (data) {
    return {
      atomRefs,
      context: atoms.length === 1 ? "Atom" : "Fragment",
      fieldName: data.name,
      fieldData: data.value,
      units: data.units || undefined,
      unitsDisplayed: data.units ? "Unit displayed" : "Unit not displayed",
      placement: data.relative ? "Relative" : "Absolute",
      dataDetached: data.detached ? undefined : "false",
      ...data.position,
    };
  }
  const title =
    label ?? (type === "COP" ? (subtype?.toLowerCase() ?? "co") : type === "SRU" ? "n" : type.toLowerCase());
  if (type === "GEN" || type === "MON") return { atomRefs, title: type === "GEN" ? label : title, charge: "onAtoms" };
  if (type === "SUP" || type === "MUL") return { atomRefs, title };
  // Where nothing is said, a molfile means "either or unknown" and Marvin "head to tail".
  return {
    atomRefs,
    title,
    connect: connect?.toLowerCase() ?? (type === "SRU" ? "eu" : undefined),
    correspondence: "",
    bondList: "",
  };
}

function bracketTag({ brackets }: Sgroup): string {
  const points = brackets.flat().map(({ x, y }) => tag("MPoint", { x, y }));
  return brackets.length === 2 ? tag("MBracket", { type: "SQUARE", orientation: "DOUBLE" }, points.join("")) : "";
}

function atomId(index: number): string {
  return `a${index + 1}`;
}

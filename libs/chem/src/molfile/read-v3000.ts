import { at, type Atom, type Bond, type Drawing, type Point, type Sgroup } from "../drawing/drawing.js";

type Fields = Map<string, string[]>;

const STEREO: Record<string, Bond["stereo"]> = { 1: "wedge", 2: "either", 3: "hash" };
const STEREO_GROUPS: Record<string, string> = { ABS: "abs", RAC: "and", REL: "or" };
const WORD = /(?:[^\s"(]+|"(?:[^"]|"")*"|\([^)]*\)|["(])+/g;

/** Reads a V3000 block that RDKit wrote, so with atoms numbered in order. Users' molfiles go to RDKit itself. */
export function readV3000(block: string): Drawing {
  const drawing: Drawing = {
    name: block.slice(0, block.indexOf("\n")).trim(),
    atoms: [],
    bonds: [],
    sgroups: [],
    absolute: false,
  };
  let section = "";
  for (const line of block.replaceAll("-\nM  V30 ", "").split("\n").slice(4)) {
    if (!line.startsWith("M  V30 ")) continue;
    const words = line.slice(7).match(WORD) ?? [];
    if (words[0] === "BEGIN" || words[0] === "END") section = words[0] === "BEGIN" ? at(words, 1) : "";
    else if (section === "ATOM") drawing.atoms.push(readAtom(words));
    else if (section === "BOND") drawing.bonds.push(readBond(words));
    else if (section === "SGROUP") drawing.sgroups.push(readSgroup(words));
    else if (section === "COLLECTION") readCollection(words, drawing.atoms);
  }
  return drawing;
}

function readAtom(words: string[]): Atom {
  const atom: Atom = { symbol: unquote(at(words, 1)), x: Number(words[2]), y: Number(words[3]), z: Number(words[4]) };
  if (words[5] !== "0") atom.map = Number(words[5]);
  if (words.length === 6) return atom;
  const fields = fieldsOf(words.slice(6));
  const number = (key: string): number | undefined => (fields.has(key) ? Number(first(fields, key)) : undefined);
  const [radical, valence] = [number("RAD"), number("VAL")];
  return {
    ...atom,
    charge: number("CHG"),
    isotope: number("MASS"),
    unpairedElectrons: radical && (radical === 2 ? 1 : 2),
    valence: valence && Math.max(valence, 0),
    rgroup: list(first(fields, "RGROUPS"))[0],
  };
}

function readBond(words: string[]): Bond {
  const bond: Bond = { type: Number(words[1]), from: Number(words[2]) - 1, to: Number(words[3]) - 1 };
  if (words.length === 4) return bond;
  const fields = fieldsOf(words.slice(4));
  bond.stereo = STEREO[first(fields, "CFG") ?? ""];
  if (fields.has("ENDPTS")) {
    bond.endpoints = { atoms: indexes(fields, "ENDPTS"), attach: first(fields, "ATTACH") === "ANY" ? "ANY" : "ALL" };
  }
  return bond;
}

function readSgroup(words: string[]): Sgroup {
  const type = at(words, 1);
  const fields = fieldsOf(words.slice(3));
  const group: Sgroup = {
    type,
    atoms: indexes(fields, "ATOMS"),
    label: first(fields, type === "MUL" ? "MULT" : "LABEL"),
    subtype: first(fields, "SUBTYPE")?.toUpperCase(),
    connect: first(fields, "CONNECT")?.toUpperCase(),
    expanded: first(fields, "ESTATE") === "E",
    repeated: type === "MUL" ? indexes(fields, "PATOMS") : undefined,
    brackets: (fields.get("BRKXYZ") ?? []).map((value): [Point, Point] => {
      const [x1 = 0, y1 = 0, , x2 = 0, y2 = 0] = list(value);
      return [
        { x: x1, y: y1 },
        { x: x2, y: y2 },
      ];
    }),
  };
  if (type !== "DAT") return group;
  const display = first(fields, "FIELDDISP") ?? "";
  const data = {
    name: first(fields, "FIELDNAME") ?? "",
    value: (fields.get("FIELDDATA") ?? []).join("\n"),
    units: first(fields, "FIELDINFO")?.trim() ?? "",
    position: { x: Number(display.slice(0, 10)) || 0, y: Number(display.slice(10, 20)) || 0 },
    detached: display[24] !== "A",
    relative: display[25] !== "A",
  };
  return { ...group, data };
}

function readCollection(words: string[], atoms: Atom[]): void {
  const [, kind = "", number = ""] = /^MDLV30\/STE(ABS|RAC|REL)(\d*)$/.exec(at(words, 0)) ?? [];
  const group = STEREO_GROUPS[kind];
  if (!group) return;
  for (const index of indexes(fieldsOf(words.slice(1)), "ATOMS")) at(atoms, index).stereoGroup = group + number;
}

function fieldsOf(words: string[]): Fields {
  const fields: Fields = new Map();
  for (const word of words) {
    const key = word.slice(0, word.indexOf("="));
    fields.set(key, [...(fields.get(key) ?? []), unquote(word.slice(key.length + 1))]);
  }
  return fields;
}

function first(fields: Fields, key: string): string | undefined {
  return fields.get(key)?.[0];
}

/** The numbers of a list such as `(2 7 8)`, whose first is its length. */
function list(value = "(0)"): number[] {
  return value.slice(1, -1).trim().split(/\s+/).slice(1).map(Number);
}

function indexes(fields: Fields, key: string): number[] {
  return list(first(fields, key)).map((number) => number - 1);
}

function unquote(value: string): string {
  return value.startsWith('"') ? value.slice(1, -1).replaceAll('""', '"') : value;
}

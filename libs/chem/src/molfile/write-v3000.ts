import { crossingBonds, type Atom, type Bond, type Drawing, type Sgroup } from "../drawing/drawing.js";
import { dataDisplay, header, oneLine, radicalCode, withMolfileHydrogens } from "./conventions.js";

const STEREO = { wedge: 1, either: 2, hash: 3 };
const LINE = 72;

export function writeV3000(given: Drawing): string {
  const drawing = withMolfileHydrogens(given);
  const { atoms, bonds, sgroups } = drawing;
  const body = section("CTAB", [
    `COUNTS ${atoms.length} ${bonds.length} ${sgroups.length} 0 ${drawing.absolute ? 1 : 0}`,
    ...section("ATOM", atoms.map(atomLine)),
    ...section("BOND", bonds.map(bondLine)),
    ...section(
      "SGROUP",
      sgroups.map((group, index) => sgroupLine(group, index, bonds)),
    ),
    ...section("COLLECTION", stereoGroupLines(atoms)),
  ]);
  return [...header(drawing), "  0  0  0     0  0            999 V3000", ...body.map(wrap), "M  END", ""].join("\n");
}

function section(name: string, lines: string[]): string[] {
  return lines.length > 0 ? [`BEGIN ${name}`, ...lines, `END ${name}`] : [];
}

function atomLine(atom: Atom, index: number): string {
  const position = [atom.x, atom.y, atom.z].map(decimal).join(" ");
  return (
    `${index + 1} ${atom.symbol} ${position} ${atom.map ?? 0}` +
    field("CHG", atom.charge) +
    field("RAD", radicalCode(atom)) +
    field("MASS", atom.isotope) +
    field("VAL", atom.valence === 0 ? -1 : atom.valence) +
    field("RGROUPS", atom.rgroup && `(1 ${atom.rgroup})`) +
    (atom.query ? ` ${atom.query.join(" ")}` : "")
  );
}

function bondLine({ type, from, to, stereo, topology, endpoints }: Bond, index: number): string {
  return (
    `${index + 1} ${type} ${from + 1} ${to + 1}` +
    field("CFG", stereo && STEREO[stereo]) +
    field("TOPO", topology && (topology === "ring" ? 1 : 2)) +
    field("ENDPTS", list(endpoints?.atoms)) +
    field("ATTACH", endpoints?.attach)
  );
}

function sgroupLine(group: Sgroup, index: number, bonds: readonly Bond[]): string {
  const { data } = group;
  const brackets = group.brackets.map(([a, b]) => `(9 ${[a.x, a.y, 0, b.x, b.y, 0, 0, 0, 0].map(decimal).join(" ")})`);
  return [
    `${index + 1} ${group.type} 0`,
    field("ATOMS", list(group.atoms)),
    field("XBONDS", data ? undefined : list(crossingBonds(bonds, group.atoms))),
    field("PATOMS", list(group.repeated)),
    field("SUBTYPE", text(group.subtype)),
    field("CONNECT", text(group.connect)),
    field(group.type === "MUL" ? "MULT" : "LABEL", text(group.label)),
    ...brackets.map((bracket) => field("BRKXYZ", bracket)),
    field("ESTATE", group.expanded ? "E" : undefined),
    field("FIELDNAME", text(data?.name)),
    field("FIELDINFO", text(data?.units)),
    field("FIELDDISP", data && text(dataDisplay(data))),
    group.isSmarts ? " QUERYTYPE=SMARTSQ QUERYOP==" : "",
    ...(data?.value.split("\n") ?? []).map((line) => field("FIELDDATA", text(line))),
  ].join("");
}

function stereoGroupLines(atoms: readonly Atom[]): string[] {
  const groups = new Map<string, number[]>();
  for (const [index, { stereoGroup }] of atoms.entries()) {
    if (stereoGroup) groups.set(stereoGroup, [...(groups.get(stereoGroup) ?? []), index]);
  }
  return [...groups].map(([group, members]) => {
    const name = group.replace("abs", "ABS").replace("and", "RAC").replace("or", "REL");
    return `MDLV30/STE${name}${field("ATOMS", list(members))}`;
  });
}

function field(key: string, value: string | number | undefined): string {
  return value ? ` ${key}=${value}` : "";
}

function list(indexes: readonly number[] = []): string | undefined {
  return indexes.length > 0 ? `(${indexes.length} ${indexes.map((index) => index + 1).join(" ")})` : undefined;
}

/** Quoted whenever it could be taken for syntax: a final hyphen, for one, continues the line. */
function text(value = ""): string {
  return /^\w*$/.test(value) ? value : `"${oneLine(value).replaceAll('"', '""')}"`;
}

function decimal(value: number): string {
  return String(Number(value.toFixed(6)));
}

function wrap(line: string): string {
  if (line.length <= LINE) return `M  V30 ${line}`;
  const pieces = line.match(new RegExp(`.{1,${LINE}}`, "gsu")) ?? [];
  return pieces.map((piece) => `M  V30 ${piece}`).join("-\n");
}

import { BOND, crossingBonds, type Atom, type Bond, type Drawing, type Sgroup } from "../drawing/drawing.js";
import { dataDisplay, fixed, header, oneLine, radicalCode, withMolfileHydrogens } from "./conventions.js";

const CHARGE_CODES: Record<number, number> = { 3: 1, 2: 2, 1: 3, [-1]: 5, [-2]: 6, [-3]: 7 };
const DATA_LINE = 69;

/** What the drawing has that V2000 has no place for, if anything. */
export function beyondV2000({ atoms, bonds, sgroups }: Drawing): string | undefined {
  if (Math.max(atoms.length, bonds.length, sgroups.length) > 999) return "more than 999 atoms or bonds";
  if (atoms.some(({ stereoGroup = "abs" }) => stereoGroup !== "abs")) return "enhanced stereo groups";
  if (bonds.some(({ type, endpoints }) => type >= BOND.coordinate || endpoints)) return "coordinate bonds";
  if (atoms.some(({ x, y, z }) => [x, y, z].some((value) => fixed(value).length > 10))) return "coordinates this large";
  if (atoms.some(({ symbol, map = 0, valence = 0 }) => symbol.length > 3 || map > 999 || valence > 14)) {
    return "this atom's label, map number or valence";
  }
  const fits = (text: string, bytes: number): boolean => Buffer.byteLength(text) <= bytes;
  const tooLong = ({ label = "", data }: Sgroup): boolean =>
    !fits(label, DATA_LINE) ||
    (!!data && !(fits(data.name, 30) && fits(data.units, 20) && fits(data.value, DATA_LINE)));
  return sgroups.some(tooLong) ? "S-group text this long" : undefined;
}

export function writeV2000(given: Drawing): string {
  const drawing = withMolfileHydrogens(given);
  const { atoms, bonds, sgroups } = drawing;
  const atomValues = (tag: string, value: (atom: Atom) => number | undefined): string[] =>
    pairLines(tag, atoms.map(value));
  return [
    ...header(drawing),
    `${columns(atoms.length, bonds.length, 0, 0, drawing.absolute ? 1 : 0, 0)}            999 V2000`,
    ...atoms.map(atomLine),
    ...bonds.map(bondLine),
    ...atoms.flatMap(({ alias }, index) => (alias ? [`A  ${columns(index + 1)}`, aliasLine(alias)] : [])),
    ...atomValues("CHG", ({ charge }) => charge),
    ...atomValues("RAD", radicalCode),
    ...atomValues("ISO", ({ isotope }) => isotope),
    ...atomValues("RGP", ({ rgroup }) => rgroup),
    ...pairLines(
      "STY",
      sgroups.map(({ type }) => type),
    ),
    ...pairLines(
      "SST",
      sgroups.map(({ subtype }) => subtype),
    ),
    ...pairLines(
      "SCN",
      sgroups.map(({ connect }) => connect?.padEnd(3)),
    ),
    ...sgroups.flatMap((group, index) => sgroupLines(group, columns(index + 1), bonds)),
    "M  END",
    "",
  ].join("\n");
}

function atomLine({ x, y, z, symbol, charge = 0, valence, map = 0 }: Atom): string {
  const valenceCode = valence === 0 ? 15 : (valence ?? 0);
  const rest = columns(CHARGE_CODES[charge] ?? 0, 0, 0, 0, valenceCode, 0, 0, 0, map, 0, 0);
  return `${fixed(x)}${fixed(y)}${fixed(z)} ${symbol.padEnd(3)} 0${rest}`;
}

function bondLine({ from, to, type, stereo }: Bond): string {
  const code = stereo && { wedge: 1, hash: 6, either: type === BOND.double ? 3 : 4 }[stereo];
  return columns(from + 1, to + 1, type, code ?? 0, 0, 0, 0);
}

/** An alias is the one text with a line to itself, where it could pass for the end of the record. */
function aliasLine(alias: string): string {
  return oneLine(alias).replace(/^(?=\$|M {2}|>)/, "_");
}

function sgroupLines(group: Sgroup, id: string, bonds: readonly Bond[]): string[] {
  const { data, label } = group;
  const indexLines = (tag: string, indexes: readonly number[]): string[] =>
    chunks(indexes, 15).map(
      (chunk) => `M  ${tag} ${id}${columns(chunk.length)}${spaced(chunk.map((index) => index + 1))}`,
    );
  return [
    ...indexLines("SAL", group.atoms),
    ...indexLines("SBL", data ? [] : crossingBonds(bonds, group.atoms)),
    ...indexLines("SPA", group.repeated ?? []),
    ...(label ? [`M  SMT ${id} ${oneLine(label)}`] : []),
    ...(group.expanded ? [`M  SDS EXP  1 ${id}`] : []),
    ...group.brackets.map(([a, b]) => `M  SDI ${id}  4${[a.x, a.y, b.x, b.y].map(fixed).join("")}`),
    ...(data
      ? [
          `M  SDT ${id} ${padBytes(oneLine(data.name), 30)}  ${oneLine(data.units)}`,
          `M  SDD ${id} ${dataDisplay(data)}`,
          ...data.value.split("\n").map((line) => `M  SED ${id} ${oneLine(line)}`),
        ]
      : []),
  ];
}

/** Lines such as `M  CHG`, from a value for each atom or group. */
function pairLines(tag: string, values: readonly (string | number | undefined)[]): string[] {
  const pairs = values.flatMap((value, index) => (value ? [spaced([index + 1, value])] : []));
  return chunks(pairs, 8).map((chunk) => `M  ${tag}${columns(chunk.length)}${chunk.join("")}`);
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

function columns(...values: readonly (string | number)[]): string {
  return values.map((value) => String(value).padStart(3)).join("");
}

function spaced(values: readonly (string | number)[]): string {
  return values.map((value) => ` ${columns(value)}`).join("");
}

/** Readers count columns in bytes. */
function padBytes(text: string, bytes: number): string {
  return text + " ".repeat(Math.max(0, bytes - Buffer.byteLength(text)));
}

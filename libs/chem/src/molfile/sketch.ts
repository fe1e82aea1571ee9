import type { Atom, Bond, Drawing } from "../drawing/drawing.js";

/** What a molfile shows that RDKit drops or redraws: aliases, parities, the chemist's own wedges and double bonds. */
export interface Sketch {
  atoms: Pick<Atom, "symbol" | "x" | "y" | "z" | "alias" | "parity">[];
  bonds: Drawing["bonds"];
}

const V2000_STEREO: Record<number, Bond["stereo"]> = { 1: "wedge", 3: "either", 4: "either", 6: "hash" };
const V3000_STEREO: Record<number, Bond["stereo"]> = { 1: "wedge", 2: "either", 3: "hash" };

/** Forgiving, because RDKit judges the same text. Atoms and bonds are in the order in which RDKit numbers them. */
export function sketchOf(molfile: string): Sketch {
  const lines = molfile
    .replace(/-\nM {2}V30 /g, "")
    .split("\n")
    .slice(3);
  return /V3000/i.test(lines[0] ?? "") ? v3000(lines) : v2000(lines);
}

function v2000([counts = "", ...lines]: string[]): Sketch {
  const column = (line: string, start: number, width = 3): number => Number(line.slice(start, start + width));
  const atomCount = column(counts, 0);
  const tableEnd = atomCount + column(counts, 3);
  const atoms = lines.slice(0, atomCount).map((line): Sketch["atoms"][number] => ({
    symbol: line.slice(31, 34).trim(),
    x: column(line, 0, 10),
    y: column(line, 10, 10),
    z: column(line, 20, 10),
    parity: parity(column(line, 39)),
  }));
  const bonds = lines.slice(atomCount, tableEnd).map((line) => ({
    from: column(line, 0) - 1,
    to: column(line, 3) - 1,
    type: column(line, 6),
    stereo: V2000_STEREO[column(line, 9)],
  }));
  for (let index = tableEnd; index < lines.length; index++) {
    const atom = lines[index]?.startsWith("A  ") ? atoms[column(lines[index] ?? "", 3) - 1] : undefined;
    if (atom) atom.alias = lines[++index]?.trim();
  }
  return { atoms, bonds };
}

function v3000(lines: string[]): Sketch {
  const section = (name: string): string[][] => {
    const rows = lines.map((line) => line.slice(7).trim());
    const start = rows.indexOf(`BEGIN ${name}`);
    return start < 0
      ? []
      : rows.slice(start + 1, rows.indexOf(`END ${name}`)).map((row) => row.replace(/NOT +\[/, "NOT[").split(/\s+/));
  };
  const configuration = (words: string[]): number => Number(words.find((word) => word.startsWith("CFG="))?.slice(4));
  const rows = section("ATOM");
  const indexes = new Map(rows.map(([id], index) => [Number(id), index]));
  return {
    atoms: rows.map((words) => ({
      symbol: words[1] ?? "",
      x: Number(words[2]),
      y: Number(words[3]),
      z: Number(words[4]),
      parity: parity(configuration(words)),
    })),
    bonds: section("BOND").map((words) => ({
      type: Number(words[1]),
      from: indexes.get(Number(words[2])) ?? -1,
      to: indexes.get(Number(words[3])) ?? -1,
      stereo: V3000_STEREO[configuration(words)],
    })),
  };
}

function parity(code: number): Atom["parity"] {
  return code === 1 || code === 2 ? { clockwise: code === 1, neighbours: [] } : undefined;
}

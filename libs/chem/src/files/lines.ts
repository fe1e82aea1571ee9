import { quote } from "../outcome.js";
import type { Entry } from "./record.js";

const SMILES =
  /^(?:\[[^[\]\s]+\]|Cl|Br|[BCNOPSFIbcnops*])(?:\[[^[\]\s]+\]|Cl|Br|->|<-|[BCNOPSFIbcnops*\d()%.=#$:~/\\>-])*$/;
const STRUCTURE_HEADER = /^(?:(?:canonical|isomeric|std|standard)[ _-]?)?(?:(?:cx)?smiles?|smi|inchi|structure)$/i;
const NAME_HEADER = /(?:^|[ _-])(?:id|name|title)$/i;
const SAMPLE = 200;

/** Whether a word has the shape of a SMILES or an InChI. It may still be no molecule. */
function looksLikeLineNotation(word: string): boolean {
  const [notation = ""] = word.split(" |", 1);
  return notation.startsWith("InChI=") || (notation.length < 100_000 && SMILES.test(notation));
}

/** One record for each line that is not blank, a comment or the header. Undefined where no line holds a structure. */
export function lineEntries(text: string): Iterable<Entry> | undefined {
  const lines = text.split("\n").filter((line) => line.trim() !== "" && !/^(?:#|AuxInfo=)/.test(line));
  const first = cells(lines[0] ?? "");
  const header = first.some((cell) => STRUCTURE_HEADER.test(cell)) ? first : undefined;
  const rows = header ? lines.slice(1) : lines;
  const sample = rows.slice(0, SAMPLE).map(cells);
  const scores: number[] = [];
  for (const row of sample) {
    for (const [index, cell] of row.entries()) scores[index] = (scores[index] ?? 0) + score(cell);
  }
  const best = scores.reduce((most, each) => Math.max(most, each), 0);
  if (best === 0 && !header) return undefined;
  const named = header?.findIndex((cell) => STRUCTURE_HEADER.test(cell)) ?? -1;
  // The first column is the convention, and it stands unless another is clearly the one.
  const guessed = (scores[0] ?? 0) * 2 > best ? 0 : Math.max(0, scores.indexOf(best));
  return entries(rows, scores[named] ? named : guessed, header);
}

/** IDs such as "C1" or "NCS12" are spelled with the letters of SMILES, but leave a ring open. */
function score(cell: string): number {
  if (!looksLikeLineNotation(cell)) return 0;
  if (cell.startsWith("InChI=")) return 1;
  const closures = (cell.split(" |", 1)[0] ?? "").replace(/\[[^\]]*\]/g, "").match(/%\d\d|\d/g) ?? [];
  const open = new Set<string>();
  for (const closure of closures) if (!open.delete(closure)) open.add(closure);
  return open.size === 0 && !/^[A-Z]+\d+$/.test(cell) ? 1 : 0.1;
}

function* entries(rows: readonly string[], column: number, header: readonly string[] | undefined): Generator<Entry> {
  const titled = header?.findIndex((cell, index) => index !== column && NAME_HEADER.test(cell)) ?? -1;
  const nameColumn = titled >= 0 ? titled : column === 0 ? 1 : 0;
  for (const line of rows) {
    const row = cells(line);
    // Without tabs or titles for more columns, the last one runs to the end of the line, as in "CCO ethyl alcohol".
    const width = Math.max(header?.length ?? 0, column + 1, 2);
    if (!line.includes("\t") && row.length > width && column < width - 1) row.push(row.splice(width - 1).join(" "));
    const source = row[column];
    if (!source) {
      yield { error: `The line ${quote(line.trim())} has no structure in column ${column + 1}.` };
      continue;
    }
    const properties = row.flatMap((value, index) =>
      index === column || index === nameColumn || value === ""
        ? []
        : [{ name: header?.[index] || `Column ${index + 1}`, value }],
    );
    yield { source, name: row[nameColumn] || null, properties };
  }
}

/** Splits on tabs, or else on spaces. The `|…|` of a CXSMILES stays with its SMILES. */
function cells(line: string): string[] {
  const words = line.includes("\t")
    ? line.split("\t").map((cell) => cell.trim())
    : (line.match(/\|[^|]*\||\S+/g) ?? []);
  const row: string[] = [];
  for (const word of words) {
    if (word.startsWith("|") && row.length > 0) row.push(`${row.pop() ?? ""} ${word}`);
    else row.push(word);
  }
  return row;
}

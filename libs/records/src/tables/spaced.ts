import type { GridRow } from "./grid.js";

/** A word with any CXSMILES extension that follows it, or a quoted phrase. */
const WORD = /"([^"]*)"(?!\S)|\S+(?: \|[^|]*\|(?!\S))?/g;

/** The non-empty lines of a SMILES file, split at white space into at most `width` cells. The last takes the rest. */
export function* splitSpaced(text: string, width: number): Generator<GridRow> {
  let record = 0;
  for (let start = 0; start < text.length;) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const cells = splitWords(text.slice(start, end).trim(), width);
    record++;
    start = end + 1;
    if (cells.length > 0) yield { record, cells };
  }
}

function splitWords(line: string, width: number): string[] {
  const cells: string[] = [];
  for (const word of line.matchAll(WORD)) {
    if (cells.length === width - 1 && word.index + word[0].length < line.length)
      return [...cells, line.slice(word.index)];
    cells.push(word[1] ?? word[0]);
  }
  return cells;
}

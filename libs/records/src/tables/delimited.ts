import { isMolblock, looksLikeStructure } from "../columns/structure-syntax.js";
import { type GridRow, isEmptyRow } from "./grid.js";

/**
 * The non-empty rows of delimited text whose lines end in "\n". Unlike a strict RFC 4180 parser, it takes a quote that
 * is never closed, or that would enclose other compounds, as the fault of one line and goes on with the next.
 */
export function* splitDelimited(text: string, delimiter: string, trustQuotes = false): Generator<GridRow> {
  let line = 1;
  for (let start = 0; start < text.length;) {
    const { end, ...row } = readRow(text, start, delimiter);
    const lines = text.slice(start, end).split("\n");
    const swallows = lines.length > 1 && !trustQuotes && holdsSeveralCompounds(lines, delimiter);
    if (row.unclosed || swallows) {
      const first = lines[0] ?? "";
      const error = "A quotation mark opens a value and is not closed. Close it, or remove it.";
      yield { record: line++, cells: first.split(delimiter), error };
      start += first.length + 1;
      continue;
    }
    const found = { record: line, cells: row.cells };
    if (!isEmptyRow(found)) yield found;
    line += lines.length;
    start = end + 1;
  }
}

function readRow(text: string, start: number, delimiter: string): { cells: string[]; end: number; unclosed?: true } {
  let end = endOfLine(text, start);
  const line = text.slice(start, end);
  if (!line.includes('"')) return { cells: line.split(delimiter), end };

  const cells: string[] = [];
  for (let at = start; at <= end; at++) {
    const opening = skipSpaces(text, at, delimiter);
    if (text[opening] === '"') {
      const closing = closingQuote(text, opening);
      const next = closing < 0 ? -1 : skipSpaces(text, closing + 1, delimiter);
      if (next === text.length || text[next] === delimiter || text[next] === "\n") {
        cells.push(text.slice(opening + 1, closing).replaceAll('""', '"'));
        if (next > end) end = endOfLine(text, next);
        at = next;
        continue;
      }
      if (closing < 0 || closing > end) return { cells, end, unclosed: true };
    }
    // Quotes within a value, as in `"wet" batch` or `5" plate`, are part of it.
    const from = at;
    while (at < end && text[at] !== delimiter) at++;
    cells.push(text.slice(from, at));
  }
  return { cells, end };
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

function skipSpaces(text: string, from: number, delimiter: string): number {
  let at = from;
  while (text[at] !== delimiter && (text[at] === " " || text[at] === "\t" || text[at] === "\u00a0")) at++;
  return at;
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** Two stray quotes make a well-formed value of the rows between them. Structures in one column give that away. */
function holdsSeveralCompounds(lines: readonly string[], delimiter: string): boolean {
  if (isMolblock(lines.join("\n"))) return false;
  const width = lines[0]?.split(delimiter).length ?? 1;
  const structureColumns = new Set<number>();
  return lines.some((line) => {
    const cells = line.replaceAll('"', "").split(delimiter);
    if (cells.length < Math.min(width, 2)) return false;
    return cells.some((cell, column) => {
      if (!looksLikeStructure(cell) || (cell.trim().length < 2 && cells.length !== width)) return false;
      if (structureColumns.has(column)) return true;
      structureColumns.add(column);
      return false;
    });
  });
}

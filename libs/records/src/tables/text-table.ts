import { idNameRank, structureNameRank } from "../columns/names.js";
import { looksLikeStructure } from "../columns/structure-syntax.js";
import { isExportHeader } from "../export/columns.js";
import type { ReadOptions } from "../reading.js";
import type { Table } from "../table.js";
import { FileError, quoted } from "../text/errors.js";
import { splitDelimited } from "./delimited.js";
import { densestStructures, type GridRow, HEAD_ROWS, textAt } from "./grid.js";
import { findLayout, namesStructureColumn } from "./header.js";
import { splitSpaced } from "./spaced.js";
import { tabulate } from "./tabulate.js";

const DELIMITERS = new Map([
  ["tab", "\t"],
  ["comma", ","],
  ["semicolon", ";"],
  ["pipe", "|"],
  ["space", " "],
]);
const SEP_LINE = /^"?sep=([^\n])"?[,;\t ]*(?=\n)/i;
const HEAD_CHARACTERS = 1 << 20;
const MAX_WORDS = 2000;

/** Reads CSV, TSV or SMILES lines. */
export function readTextTable(content: string, options: ReadOptions): Table {
  const text = content.replace(SEP_LINE, "");
  const start = text.slice(0, HEAD_CHARACTERS);
  const delimiter = givenDelimiter(options.delimiter) ?? SEP_LINE.exec(content)?.[1] ?? guessDelimiter(start);
  if (delimiter === " ") return readSpaced(text, start, options.maxRows);

  const trustQuotes = startsAsExport(start);
  const head = headOf(splitDelimited(start, delimiter, trustQuotes));
  const layout = findLayout(head);
  const isSmiles = delimiter === "\t" && layout.header === undefined;
  const format = isSmiles ? "smiles" : delimiter === "\t" ? "tsv" : "csv";
  const rows = splitDelimited(text, delimiter, trustQuotes);
  return tabulate(rows, head, layout, { format, unit: "line", delimiter }, options.maxRows);
}

export function startsAsExport(text: string): boolean {
  return isExportHeader(
    text
      .split("\n", 1)
      .join()
      .split(/[,;\t]/),
  );
}

/** Without a header, all that follows the SMILES is the compound's name, spaces included. */
function readSpaced(text: string, start: string, maxRows: number): Table {
  const head = headOf(splitSpaced(start, MAX_WORDS));
  const { structureColumn = 0 } = findLayout(head);
  const firstData = head.findIndex((row) => looksLikeStructure(row.cells[structureColumn]));
  const above = firstData < 0 ? head : head.slice(0, firstData);
  const header = above.findLastIndex((row) => isSpacedHeader(row, structureColumn));
  const width = head[header]?.cells.length ?? structureColumn + 2;
  const layout = { structureColumn, header: header < 0 ? undefined : header };
  return tabulate(splitSpaced(text, width), head, layout, { format: "smiles", unit: "line", delimiter: " " }, maxRows);
}

/** Any sentence splits into words, so only a known name over the structures marks a header. */
function isSpacedHeader(row: GridRow, structureColumn: number): boolean {
  const rank = structureNameRank(textAt(row, structureColumn));
  if (rank === undefined) return false;
  return (
    rank <= 3 ||
    row.cells.some((_, column) => idNameRank(textAt(row, column)) !== undefined) ||
    /^canonical/i.test(textAt(row, structureColumn))
  );
}

function givenDelimiter(option: string | undefined): string | undefined {
  if (option === undefined) return undefined;
  const delimiter = option === "\\t" ? "\t" : (DELIMITERS.get(option.toLowerCase()) ?? option);
  if (/^[^"\r\n]$/.test(delimiter)) return delimiter;
  const names = [...DELIMITERS.keys()].join(", ");
  throw new FileError(`The delimiter ${quoted(option)} cannot be used. Give one character, or one of: ${names}.`);
}

/** The right delimiter is the one that leaves whole structures in a column. Counting commas fails on decimal commas. */
function guessDelimiter(start: string): string {
  if (startsAsExport(start)) return /[,;\t]/.exec(start)?.[0] ?? ",";
  const trials = ["\t", ",", ";", "|"].map((delimiter) => {
    const head = headOf(splitDelimited(start, delimiter));
    const wide = head.filter((row) => row.cells.length > 1);
    return {
      delimiter,
      score: densestStructures(head)?.score ?? 0,
      isNamed: wide.some(namesStructureColumn),
      wide: wide.length,
    };
  });
  // The start of an InChI or a CXSMILES looks like a whole structure, so only a header may show that they are split there.
  const cutting = /(?<!")InChI=/.test(start) ? ",;|" : start.includes(" |") ? "|" : "";
  const plausible = trials.filter(({ delimiter, isNamed }) => isNamed || !cutting.includes(delimiter));
  const best = plausible.reduce((a, b) =>
    (b.score - a.score || Number(b.isNamed) - Number(a.isNamed) || b.wide - a.wide) > 0 ? b : a,
  );
  const spaced = densestStructures(headOf(splitSpaced(start, 3)))?.score ?? 0;
  return best.isNamed || spaced <= best.score ? best.delimiter : " ";
}

function headOf(rows: Iterable<GridRow>): GridRow[] {
  const head: GridRow[] = [];
  for (const row of rows) if (head.push(row) === HEAD_ROWS) break;
  return head;
}

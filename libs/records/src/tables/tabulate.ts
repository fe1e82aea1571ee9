import { structureNameRank } from "../columns/names.js";
import { looksLikeStructure, resemblesSmiles } from "../columns/structure-syntax.js";
import { isExportHeader } from "../export/columns.js";
import {
  addCell,
  type Column,
  emptyColumn,
  nameDispenser,
  places,
  type Table,
  tidyName,
  withLineFeeds,
} from "../table.js";
import { beyondLimit, quoted } from "../text/errors.js";
import { filledCount, type GridRow, textAt } from "./grid.js";
import type { Layout } from "./header.js";

type Kind = Pick<Table, "format" | "unit" | "delimiter">;

/** Bytes and rows alone do not bound memory: a value costs two bytes in a file, and about a hundred once read. */
const MAX_VALUES = 20_000_000;
const MAX_COLUMNS = 16_384;

/** Turns rows into named columns, leaving out titles, comments and repeats of the header. */
export function tabulate(grid: Iterable<GridRow>, head: GridRow[], layout: Layout, kind: Kind, maxRows: number): Table {
  const headerRow = head[layout.header ?? -1];
  const headers = headerRow ? headerTexts(headerRow, head, layout) : [];
  const isOwnExport = isExportHeader(headers);
  const table: Table = { ...kind, isOwnExport, hasStructures: false, records: [], columns: [], notes: [] };
  const columnAt = columnMaker(table, headers, layout);
  headers.forEach((_, index) => columnAt(index));

  const skipped: number[] = [];
  const short: number[] = [];
  const repeatsHeader = headerMatcher(headerRow);
  let valueCount = 0;
  for (const row of grid) {
    if (row.record === headerRow?.record) continue;
    const isAside = headerRow
      ? row.record < headerRow.record || repeatsHeader(row)
      : table.records.length === 0 && isTitle(row, head);
    if (isAside || isComment(row, layout, headers.length)) {
      skipped.push(row.record);
      continue;
    }
    if (table.records.length === maxRows) throw beyondLimit(`${maxRows} rows`);
    const isText = kind.delimiter !== undefined;
    const error = row.error ?? (isText && headerRow ? surplus(row, headers.length) : undefined);
    const index = table.records.push({ record: row.record, ...(error !== undefined && { error }) }) - 1;
    if (error !== undefined) continue;
    if (isText && row.cells.length < headers.length) short.push(row.record);
    row.cells.forEach((cell, column) => {
      const isKept = textAt(row, column) !== "" || (isOwnExport && !isText);
      if (cell === undefined || !isKept) return;
      if (++valueCount > MAX_VALUES) throw beyondLimit(`${MAX_VALUES} values`);
      addCell(columnAt(column), index, typeof cell === "string" && !isOwnExport ? withLineFeeds(cell) : cell);
    });
  }

  table.columns = table.columns.filter((column) => column.origin === "header" || column.values.length > 0);
  if (!headerRow) table.notes.push("No header was found, so the columns are named by position.");
  if (skipped.length > 0)
    table.notes.push(`Skipped as a title, comment or repeated header: ${places(kind.unit, skipped)}.`);
  if (short.length > 0)
    table.notes.push(`Shorter than the header, so the last columns are empty: ${places(kind.unit, short)}.`);
  return table;
}

function headerTexts(header: GridRow, head: readonly GridRow[], { structureColumn = 0 }: Layout): string[] {
  const texts = Array.from(header.cells, (cell) => String(cell ?? ""));
  if (texts[0] !== undefined) texts[0] = texts[0].replace(/^#\s*(?=smiles)|^# (?=id\b|name\b)/i, "");
  // R's write.table gives its column of row names no header cell.
  const isNamed = (column: number): boolean => structureNameRank(texts[column] ?? "") !== undefined;
  const below = head.filter((row) => row.record > header.record);
  const isShifted = isNamed(structureColumn - 1) && !isNamed(structureColumn);
  return isShifted && below.every((row) => row.cells.length === texts.length + 1) ? ["", ...texts] : texts;
}

function columnMaker(table: Table, headers: readonly string[], layout: Layout): (index: number) => Column {
  const unique = nameDispenser();
  const titleColumn = layout.structureColumn === 0 ? 1 : 0;
  const make = (index: number): Column => {
    if (index >= MAX_COLUMNS) throw beyondLimit(`${MAX_COLUMNS} columns`);
    const header = headers[index] ?? "";
    const name = table.isOwnExport ? header : tidyName(header);
    if (name !== "") {
      const column = emptyColumn(unique(name), "header");
      if (column.name !== name)
        table.notes.push(`A repeat of the header ${quoted(name)} is named ${quoted(column.name)}.`);
      return column;
    }
    if (layout.header === undefined && index === layout.structureColumn) return emptyColumn("structure", "header");
    if (layout.header === undefined && index === titleColumn) return emptyColumn("name", "title");
    return emptyColumn(unique(`column ${index + 1}`), "unnamed");
  };
  return (index) => (table.columns[index] ??= make(index));
}

/** Files joined end to end repeat their header. */
function headerMatcher(header: GridRow | undefined): (row: GridRow) => boolean {
  const names = header?.cells.flatMap((_, column) =>
    textAt(header, column) ? [{ column, name: textAt(header, column) }] : [],
  );
  return (row) => names?.every(({ column, name }) => textAt(row, column) === name) ?? false;
}

/** A phrase on its own above a table that has no header. */
function isTitle(row: GridRow, head: readonly GridRow[]): boolean {
  const [firstWord = "", ...others] = textAt(row, 0).split(" ");
  const isPhrase = others.length > 0 && !resemblesSmiles(firstWord) && !looksLikeStructure(firstWord);
  return isPhrase && filledCount(row) === 1 && head.some((other) => filledCount(other) > 1);
}

/** A leading "#" may also belong to an ID such as "#12" or to a spreadsheet's "#N/A". */
function isComment(row: GridRow, { structureColumn = 0 }: Layout, width: number): boolean {
  const first = textAt(row, 0);
  if (!first.startsWith("#") || /^#(N\/A|[A-Z/0]+[!?])$/.test(first)) return false;
  if (structureColumn === 0) return true;
  return (
    !looksLikeStructure(row.cells[structureColumn]) && (/^#(\s|$)/.test(first) || filledCount(row) < Math.min(width, 2))
  );
}

function surplus(row: GridRow, width: number): string | undefined {
  if (row.cells.length <= width) return undefined;
  const count = row.cells.findLastIndex((_, column) => textAt(row, column) !== "") + 1;
  if (count <= width) return undefined;
  return `The line has ${count} values, but the header has ${width}. Put quotes around a value that holds the delimiter.`;
}

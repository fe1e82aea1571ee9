import { Readable } from "node:stream";
import type { Value } from "../reading.js";
import { isBuiltIn } from "./columns.js";
import { characterCode, escapeCell, seemsOtherType } from "./escaping.js";
import { type Batches, type ExportRow, pieces, valueOf } from "./rows.js";

const FORMULA_START = /^[=+\-@＝＋－＠]/;

/**
 * Where lists are separated by semicolons, a spreadsheet splits a CSV line at those and ignores our quotes. A sign
 * counts only before a call or a link, so that CXSMILES coordinates and dashed lists stay as they are.
 */
const INNER_FORMULA_START = /(?<=[;\t\n][" ]{0,8})(?:[=@]|[+-](?=[^;\t\n]{0,200}(?:[A-Za-z]\(|!)))/g;

/** UTF-8 with a byte-order mark, without which Excel assumes a legacy code page. */
export function writeCsv(columns: readonly string[], rows: Batches): Readable {
  const header = ["source", ...columns].map((name) => field(name, false)).join(",");
  const line = ({ source, cells }: ExportRow): string => {
    const fields = columns.map((name) => field(valueOf(cells.get(name)), !isBuiltIn(name)));
    return `${[field(source ?? undefined, false), ...fields].join(",")}\r\n`;
  };
  return Readable.from(pieces(`\ufeff${header}\r\n`, rows, line), { objectMode: false });
}

function field(value: Value | undefined, marksType: boolean): string {
  if (typeof value !== "string") return String(value ?? "");
  const mark = FORMULA_START.test(value) || (marksType && seemsOtherType(value));
  const text = escapeCell(value, mark).replace(INNER_FORMULA_START, characterCode);
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

import { Readable } from "node:stream";
import type { Value } from "../reading.js";
import { isBuiltIn } from "./columns.js";
import { characterCode, escapeCell, seemsOtherType } from "./escaping.js";
import { type Batches, type ExportRow, pieces, valueOf } from "./rows.js";

const EMPTY_MOLBLOCK = "\n  Retort\n\n  0  0  0  0  0  0  0  0  0  0999 V2000\nM  END";

/** The first character of what a reader could take for the end of a record or molblock, or the start of another. */
const MARKER = /\$(?=\$\$\$)|M(?= {2}END)|(?<=[\d ])[Vv](?=[23]000[ \t]*$)|(?<=\n)>|^>(?=[^\n]*(?:<|DT\d))/gm;

/** A line break that would leave a blank line, which ends a field, or white space that readers trim. */
const FRAGILE_BREAK = /(?<=\s)\n|\n(?=\s)/g;

export function writeSdf(columns: readonly string[], rows: Batches): Readable {
  const headers = columns.map((name) => ({ name, header: `> <${fieldName(name)}>\n`, marksType: !isBuiltIn(name) }));
  const record = ({ source, cells }: ExportRow): string => {
    const fields = headers.map(({ name, header, marksType }) => {
      const value = valueOf(cells.get(name));
      return value === undefined ? "" : `${header}${fieldValue(value, marksType)}\n\n`;
    });
    const title = fieldName(String(valueOf(cells.get("id")) ?? ""));
    return `${title}\n${molblockBody(source ?? EMPTY_MOLBLOCK)}\n${fields.join("")}$$$$\n`;
  };
  return Readable.from(pieces("", rows, record), { objectMode: false });
}

function fieldName(name: string): string {
  return escapeCell(name, false)
    .replace(/[<>]|[^\S ]|(?<= ) /g, characterCode)
    .replace(MARKER, characterCode);
}

function fieldValue(value: Value, marksType: boolean): string {
  if (typeof value !== "string") return String(value);
  return escapeCell(value, marksType && seemsOtherType(value))
    .replace(FRAGILE_BREAK, characterCode)
    .replace(MARKER, characterCode);
}

/** A molblock from its second line on. Its comment and atom labels are users' text too. */
function molblockBody(molblock: string): string {
  const lines = molblock.trimEnd().split(/\r\n?|\n/);
  return lines
    .slice(1)
    .map((line) => line.replace(/(?<=^\s*)\$(?=\$\$\$)/, characterCode))
    .join("\n");
}

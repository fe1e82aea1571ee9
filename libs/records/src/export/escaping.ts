import { readNumeral } from "../columns/numerals.js";
import { trimmed } from "../table.js";

// All three formats spell an awkward character as XLSX does: a carriage return is _x000D_. Backslashes would not do,
// because SMILES are full of them.

const CODE = /_x([0-9A-Fa-f]{4})_/g;

/** Control characters other than tab and newline, what XML or UTF-8 cannot hold, and the start of a look-alike code. */
const UNWRITABLE = /[^\P{Cc}\t\n]|[\p{Surrogate}\u2028\u2029\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})/gu;

export function characterCode(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
}

export function encodeCharacters(text: string): string {
  return text.replace(UNWRITABLE, characterCode);
}

export function decodeCharacters(text: string): string {
  return text.replace(CODE, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** Whether CSV and SDF, which have no types, would give this text back as a number, a boolean or nothing. */
export function seemsOtherType(text: string): boolean {
  return text === "" || /^(true|false)$/i.test(text) || readNumeral(text) !== undefined;
}

/** Text for CSV or SDF. As in a spreadsheet, a leading apostrophe says that the rest is text. */
export function escapeCell(text: string, mark: boolean): string {
  const encoded = encodeCharacters(text).replace(/^[^!-~]|[^!-~]$/g, (end) =>
    trimmed(end) === "" ? characterCode(end) : end,
  );
  return mark || text.startsWith("'") ? `'${encoded}` : encoded;
}

export function unescapeCell(cell: string): string {
  return decodeCharacters(trimmed(cell).replace(/^'/, ""));
}

import { detectFormat, FORMAT_NAMES } from "./files/detect.js";
import { ChemistryError, quote } from "./outcome.js";
import type { QueryFormat } from "./tasks.js";

const CONTENT = { smarts: "smiles", smiles: "smiles", mol: "sdf", mrv: "mrv" } as const;

/** The checks of a search's structure that need no toolkit. */
export function checkQueryText(text: string, queryFormat: QueryFormat | undefined, maxBytes: number): void {
  checkSize(text, maxBytes);
  if (text.trim() === "") throw new ChemistryError("The structure to search for is empty.");
  if (inchiKeyIn(text)) throw new ChemistryError("An InChIKey holds no structure, so it suits only a dup search.");
  const format = detectFormat(text);
  if (queryFormat && CONTENT[queryFormat] !== format && !(queryFormat === "mrv" && format === "cml")) {
    throw new ChemistryError(
      `The query format is ${queryFormat}, but the structure looks like ${FORMAT_NAMES[format]}.`,
    );
  }
  const line = text.trim();
  const lostPlus = format === "inchi" ? /\s/ : format === "smiles" ? /\[[^[\] ]* [^[\]]*\]/ : undefined;
  if (lostPlus?.test(line)) {
    throw new ChemistryError(`${quote(line)} has a space where a plus may belong. In a URL, write a plus as %2B.`);
  }
}

export function checkSize(text: string, maxBytes: number): void {
  if (text.length * 3 <= maxBytes) return;
  const bytes = Buffer.byteLength(text);
  if (bytes > maxBytes) throw new ChemistryError(`The structure has ${bytes} bytes, and the limit is ${maxBytes}.`);
}

export function inchiKeyIn(text: string): string | undefined {
  return /^(?:InChIKey=)?([A-Z]{14}-[A-Z]{8}[SN]A-[A-Z])$/i.exec(text.trim())?.[1]?.toUpperCase();
}

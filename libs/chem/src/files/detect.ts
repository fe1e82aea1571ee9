export type InputFormat = "mrv" | "cml" | "cdxml" | "sdf" | "rxn" | "inchi" | "smiles" | "unknown";

export const FORMAT_NAMES: Record<InputFormat, string> = {
  mrv: "MRV",
  cml: "CML",
  cdxml: "CDXML",
  sdf: "a molfile",
  rxn: "a reaction file",
  inchi: "InChI",
  smiles: "SMILES or SMARTS",
  unknown: "no known structure format",
};

const HEAD = 1 << 20;
const MOLFILE_HEADER = /^(?:.*\r?\n){3}[ \d]{6,39}V[23]000/;
const MOLFILE_LINE = /^(?:M {2}END|\$\$\$\$|[ \d]{5}\d[ \d]{0,33}[Vv][23]000)[ \t]*$/m;

/** Tells the format by content. Molfiles are "sdf", and any other plain text is taken for lines of "smiles". */
export function detectFormat(text: string): InputFormat {
  const head = text.slice(0, HEAD);
  const start = head.trimStart();
  if (MOLFILE_HEADER.test(head.slice(0, 1024))) return "sdf";
  if (/^<(?:[?!]|(?:\w+:)?(?:cml|CDXML|MDocument|MChemicalStruct|molecule|reaction|list|module)[\s>/])/.test(start)) {
    const format = xmlFormat(start);
    if (format) return format;
  }
  if (/^\$(?:RXN|RDFILE)/.test(start)) return "rxn";
  if (MOLFILE_LINE.test(head)) return "sdf";
  if (start.startsWith("InChI=")) return "inchi";
  // eslint-disable-next-line no-control-regex -- control characters are what marks a binary file
  return /^[<{]|[\0-\x08]/.test(start.slice(0, 512)) ? "unknown" : "smiles";
}

function xmlFormat(head: string): InputFormat | undefined {
  if (/<CDXML[\s>/]/.test(head)) return "cdxml";
  if (/<(?:\w+:)?(?:MDocument|MChemicalStruct)[\s>/]|<molecule\s[^<>]*molID=/.test(head)) return "mrv";
  return /<(?:\w+:)?(?:cml|molecule|reaction)[\s>/]/.test(head) ? "cml" : undefined;
}

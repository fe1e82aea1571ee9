import { REACTION } from "../files/record.js";
import { ChemistryError, quote, tooManyAtoms } from "../outcome.js";
import { isSmartsSpelling, smilesFromSmarts } from "./smarts-spelling.js";

const PLAIN = /^[\w()[\]=@+\-./\\%]+$/;
const ATOM = /\[[^\]]*\]|Cl|Br|[BCNOPSFIbcnops*]/g;

/** The SMILES or CXSMILES to give to RDKit, which would skip or misread without a word what is refused here. */
export function checkedSmiles(given: string, maxAtoms: number, isSmarts = false): string {
  const text = given.trim();
  if (text.length <= maxAtoms && !isSmarts && PLAIN.test(text) && !text.includes("@]=") && !text.includes("@AL"))
    return text;

  if (text === "") throw new ChemistryError("The structure is empty.");
  if (text.includes("\n")) throw new ChemistryError("The text has several lines, where one structure is expected.");
  const [, notation = "", extension = "", rest = ""] = /^(\S+)\s*(\|[^|]*\|)?\s*(.*)$/s.exec(text) ?? [];
  if (/(?<!-)>/.test(notation)) throw new ChemistryError(REACTION);
  const odd = /[^!-~]|[{}"|]/u.exec(notation)?.[0];
  if (odd) throw new ChemistryError(`The SMILES cannot be read: it has the character ${quote(odd)}.`);
  if (rest)
    throw new ChemistryError(`The SMILES ends at a space, and ${quote(rest)} follows it. Send the structure alone.`);
  if (/=\d?\[[^[\]]*@\]=|@AL/.test(notation) && /=\d?\[\d*C@|@AL/.test(notation)) {
    throw new ChemistryError("The chirality of an allene cannot be kept. Send the structure without it.");
  }

  const smiles = isSmarts || isSmartsSpelling(notation) ? smilesFromSmarts(notation) : notation;
  const atoms = smiles.match(ATOM)?.length ?? 0;
  if (atoms > maxAtoms) throw tooManyAtoms(atoms, maxAtoms);
  for (const [, members = ""] of extension.replace(/\$[^$]*\$/, "").matchAll(/[|,](?:a|[o&]\d+):(\d+(?:,\d+)*)/g)) {
    const missing = members.split(",").find((index) => Number(index) >= atoms);
    if (missing) throw new ChemistryError(`A stereo group names atom ${missing}, and the atoms are 0 to ${atoms - 1}.`);
  }
  return extension ? `${smiles} ${extension}` : smiles;
}

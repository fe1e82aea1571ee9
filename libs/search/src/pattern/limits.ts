import { QueryError } from "../errors.js";

/**
 * RDKit's WebAssembly build has a stack of 64 KiB, and overwrites its own data when that overflows. It recurses over a
 * molecule's atoms, over the operators in a SMARTS atom or bond, and over `$()`. These limits keep it inside.
 */
export const MOST_SANITISED_ATOMS = 750;
const DEEPEST_NESTING = 20;
const LONGEST_ATOM = 400;
const LONG_BOND = /[-=#$:~@!,;&/\\<>]{100}/;

export function checkAtomCount(count: number): void {
  if (count > MOST_SANITISED_ATOMS) {
    throw new QueryError(`The query has ${count} atoms, more than ${MOST_SANITISED_ATOMS}: search for a part of it.`);
  }
}

export function checkSmartsDepth(smarts: string): void {
  if (LONG_BOND.test(smarts)) throw new QueryError("A bond of the query has too many tests.");
  // For each open `[` or `(`: the length of the atom expressions that enclose it, not counting their other `$()`.
  const open: { isAtom: boolean; length: number; nesting: number }[] = [];
  for (const character of smarts) {
    const inner = open.at(-1) ?? { isAtom: false, length: 0, nesting: 0 };
    if (character === "]" || character === ")") open.pop();
    else if (character === "[") open.push({ ...inner, isAtom: true });
    else if (character === "(") open.push({ ...inner, isAtom: false, nesting: inner.nesting + Number(inner.isAtom) });
    else if (inner.isAtom) inner.length++;
    if (inner.nesting > DEEPEST_NESTING) throw new QueryError(`The query nests $() more than ${DEEPEST_NESTING} deep.`);
    if (inner.length > LONGEST_ATOM) throw new QueryError("An atom of the query has too many tests.");
  }
}

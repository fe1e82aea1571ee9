import type { Atom, Sgroup } from "../drawing/drawing.js";
import { ELEMENTS } from "../drawing/elements.js";
import { dataGroup } from "../molfile/conventions.js";
import { ChemistryError, quote } from "../outcome.js";

const GENERIC_ATOMS = new Map([
  ["A", "!#1"],
  ["AH", "*"],
  ["Q", "!#1;!#6"],
  ["QH", "!#6"],
  ["X", "F,Cl,Br,I,At"],
  ["XH", "F,Cl,Br,I,At,#1"],
  ["M", undefined],
  ["MH", undefined],
]);
const MOLFILE_FIELDS: Record<string, string> = { s: "SUBST", rb: "RBCNT" };

/**
 * Applies Marvin's `mrvQueryProps`, such as `L,N,O:` or `A:H1;X3`. What a molfile has no field for goes into a SMARTS
 * data group, which RDKit reads in place of the atom.
 */
export function queryAtom(given: Atom, index: number, text: string, degree: number): { atom: Atom; group?: Sgroup } {
  const refuse = (): never => {
    throw new ChemistryError(`The atom query ${quote(text)} is not supported. Write the query as SMARTS.`);
  };
  const [kind, rest] = text.includes(":")
    ? [text.slice(0, text.indexOf(":")), text.slice(text.indexOf(":") + 1)]
    : ["", text];
  const list = /^L[,!]/.test(kind) ? kind.slice(2).split(/[,!]/) : undefined;
  if (list ? !list.every((symbol) => ELEMENTS.includes(symbol)) : kind && !GENERIC_ATOMS.has(kind)) refuse();
  const excluded = kind.startsWith("L!");
  const symbol = list ? `${excluded ? "NOT" : ""}[${list.join(",")}]` : kind || given.symbol;

  const terms = rest.split(/[;&]/).filter(Boolean);
  if (terms.every((term) => /^(?:(?:s|rb)(?:\*|\d)|u1?)$/.test(term))) {
    return { atom: { ...given, symbol, query: terms.map(molfileField) } };
  }
  const numbers = (list ?? [symbol]).map((each) => `${excluded ? "!" : ""}#${ELEMENTS.indexOf(each)}`);
  const element = GENERIC_ATOMS.has(symbol)
    ? (GENERIC_ATOMS.get(symbol) ?? refuse())
    : numbers.join(excluded ? ";" : ",");
  const charge = given.charge ? [`${given.charge > 0 ? "+" : ""}${given.charge}`] : [];
  const isotope = given.isotope ? [`${given.isotope}*`] : [];
  const smarts = [element, ...charge, ...isotope, ...terms.map((term) => smartsTerm(term, degree) ?? refuse())];
  return { atom: given, group: { ...dataGroup(index, "", `[${smarts.join(";")}]`), isSmarts: true } };
}

function molfileField(term: string): string {
  const [, name = "", value = ""] = /^(s|rb)(.)$/.exec(term) ?? [];
  const field = MOLFILE_FIELDS[name];
  return field ? `${field}=${value === "*" ? -2 : value === "0" ? -1 : value}` : "UNSAT=1";
}

function smartsTerm(term: string, degree: number): string | undefined {
  if (/^(?:[HhXDRrv]\d*|a|A|a,A|A,a)$/.test(term)) return term;
  if (/^u1?$/.test(term)) return "$(*=,#,:*)";
  if (/^s[*\d]$/.test(term)) return `D${term === "s*" ? degree : term.slice(1)}`;
  return /^rb\d$/.test(term) ? `x${term.slice(2)}` : undefined;
}

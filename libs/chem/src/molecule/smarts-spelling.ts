import { at } from "../drawing/drawing.js";
import { ELEMENTS } from "../drawing/elements.js";
import { ChemistryError, quote } from "../outcome.js";

interface SpelledAtom {
  token: number;
  isotope: string;
  symbol: string;
  aromatic: boolean;
  chirality: string;
  hydrogens?: number;
  charge: number;
  map: string;
  bondOrders: number;
}

const TOKEN = /\[[^\]]*\]|Cl|Br|%\d\d|->|<-|./gs;
const PRIMITIVE = /[;&]|#\d+|@(?:SP|TB|OH)\d*|@@?|[+-]\d+|\++|-+|:\d+$|\d+|H\d*(?![efgos])|[A-Z][a-z]?|se|as|./gs;
const ORDERS: Record<string, number> = { "=": 2, "#": 3, "->": 0, "<-": 0 };
/** By the atomic number of the neutral atom with as many electrons. */
const VALENCES: Record<number, number[]> = {
  ...{ 5: [3], 6: [4], 7: [3], 8: [2], 9: [1], 14: [4], 15: [3, 5], 16: [2, 4, 6], 17: [1] },
  ...{ 33: [3, 5], 34: [2, 4, 6], 35: [1], 52: [2, 4, 6], 53: [1, 3, 5] },
};

/** RDKit takes `[#6]` for SMILES, and reads it as a carbon atom with no hydrogens. */
export function isSmartsSpelling(notation: string): boolean {
  return /\[[^[\]]*[#;&,!$]|~/.test(notation);
}

/** The SMILES of a SMARTS that spells out one molecule, as Marvin exports it. Open valences take hydrogens. */
export function smilesFromSmarts(smarts: string): string {
  const tokens = smarts.match(TOKEN) ?? [];
  const atoms: SpelledAtom[] = [];
  const branches: (SpelledAtom | undefined)[] = [];
  const rings = new Map<string, { atom: SpelledAtom; bond: string }>();
  let previous: SpelledAtom | undefined;
  let bond = "";
  const join = (a: SpelledAtom, b: SpelledAtom, symbol: string): void => {
    for (const end of [a, b]) {
      end.bondOrders += ORDERS[symbol] ?? 1;
      end.aromatic ||= symbol === ":";
    }
  };

  for (const [index, token] of tokens.entries()) {
    if (/^(?:[-=#:/\\]|->|<-)$/.test(token) && !bond) {
      bond = token;
      continue;
    }
    if (token === "(") branches.push(previous);
    else if (token === ")") previous = branches.pop();
    else if (token === ".") previous = undefined;
    else if (/^%?\d+$/.test(token) && previous) {
      const opening = rings.get(token);
      if (opening) join(opening.atom, previous, bond || opening.bond);
      if (!rings.delete(token)) rings.set(token, { atom: previous, bond });
    } else {
      const atom = readAtom(token, index);
      if (previous) join(previous, atom, bond);
      atoms.push(atom);
      previous = atom;
    }
    bond = "";
  }
  for (const atom of atoms) if (at(tokens, atom.token).startsWith("[")) tokens[atom.token] = writeAtom(atom);
  return tokens.join("");
}

function readAtom(token: string, index: number): SpelledAtom {
  const atom: SpelledAtom = {
    token: index,
    isotope: "",
    symbol: "",
    aromatic: false,
    chirality: "",
    charge: 0,
    map: "",
    bondOrders: 0,
  };
  const refuse = (): never => {
    throw new ChemistryError(`This is a query, not one compound: ${quote(token)} leaves a choice open.`);
  };
  for (const part of token.replace(/^\[|\]$/g, "").match(PRIMITIVE) ?? []) {
    const element = part.startsWith("#") ? ELEMENTS[Number(part.slice(1))] : ELEMENTS.find((symbol) => symbol === part);
    if (part === ";" || part === "&" || (part === "A" && token !== "A")) continue;
    if (part === "a" && token !== "a") atom.aromatic = true;
    else if (/^H\d*$/.test(part) && atom.symbol) atom.hydrogens = Number(part.slice(1) || 1);
    else if (element && !atom.symbol) atom.symbol = element;
    else if (/^(?:[bcnops]|se|as)$/.test(part) && !atom.symbol) {
      Object.assign(atom, { symbol: part.charAt(0).toUpperCase() + part.slice(1), aromatic: true });
    } else if (/^\d/.test(part)) atom.isotope = part;
    else if (part.startsWith("@")) atom.chirality = part;
    else if (/^[+-]/.test(part)) atom.charge = Number(/\d/.test(part) ? part : `${part.charAt(0)}${part.length}`);
    else if (/^:\d/.test(part)) atom.map = part;
    else refuse();
  }
  return atom.symbol ? atom : refuse();
}

function writeAtom(atom: SpelledAtom): string {
  const { isotope, symbol, aromatic, chirality, charge, map, bondOrders } = atom;
  const valences = ELEMENTS.indexOf(symbol) in VALENCES ? (VALENCES[ELEMENTS.indexOf(symbol) - charge] ?? []) : [];
  // An aromatic atom spends one more on the ring, unless it gives a lone pair. A ring NH must say that it is one.
  const used = bondOrders + (aromatic ? 1 : 0);
  const valence = (aromatic ? valences.slice(0, 1) : valences).find((each) => each >= used) ?? used;
  const hydrogens = atom.hydrogens ?? valence - used;
  const sign = charge === 0 ? "" : `${charge > 0 ? "+" : ""}${charge}`;
  return `[${isotope}${aromatic ? symbol.toLowerCase() : symbol}${chirality}${hydrogens ? `H${hydrogens}` : ""}${sign}${map}]`;
}

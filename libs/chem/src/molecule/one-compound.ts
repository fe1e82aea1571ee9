import type { Mol } from "@rdkit/rdkit";
import { ELEMENTS } from "../drawing/elements.js";
import { EMPTY_DRAWING } from "../files/record.js";
import type { Sketch } from "../molfile/sketch.js";
import { ChemistryError, quote } from "../outcome.js";
import { perceived } from "./graph.js";
import type { Molecule } from "./molecule.js";

const QUERY = "This is a query, not one compound";
const OPEN_ENDED: readonly (readonly [RegExp, string])[] = [
  [/^M {2}LIN|^M {2}V30 LINKNODE|[|,]LN:/m, "a link node repeats a varying number of times"],
  [/ATTACH=ANY|[|,]m:\d/, "a bond can end at any of several atoms"],
  [/^M {2}APO|ATTCHPT=(?!0)/m, "it has an R-group attachment point"],
];
const QUERY_SYMBOL = /^(?:L|[AQXM]H?|NOT.*|"?\[.*)$/;
const GROUP =
  "[nist]-?(?:Pr|Bu)|Me|Et|Pr|Bu|Ph|Ar|Bn|Bz|Ac|Cy|Boc|BOC|Cbz|Fmoc|Ts|Tos|Ms|Tf|Trt?|Piv|Bpin|TMS|TBS|TBDMS|TBDPS|TIPS|THP|PMB|MOM|SEM";
const FORMULA_PART = new RegExp(`(${GROUP})|(Cl|Br|Si|Na|[CNOSPFI])|[HD\\d()+-]`, "g");

/** Refuses what stands for many compounds, or for none. A bare `*`, as at the ends of a polymer, is allowed. */
export function checkOneCompound({ mol, graph, input: { text } }: Molecule): void {
  const hasFields = text.includes(" ");
  const cause = hasFields ? OPEN_ENDED.find(([pattern]) => pattern.test(text))?.[1] : undefined;
  if (cause) throw new ChemistryError(`${QUERY}: ${cause}.`);

  if (/\|.*\$/.test(text) && !text.includes("\n")) checkCxLabels(mol);
  for (const { properties, atoms = [], bonds = [] } of graph.substanceGroups ?? []) {
    const isStray = (bond: number): boolean => !graph.bonds[bond]?.atoms.some((end) => atoms.includes(end));
    if (properties["TYPE"] !== "DAT" && bonds.some(isStray)) {
      throw new ChemistryError("An S-group lists a bond that touches none of its atoms.");
    }
  }
  const { atomQueries, bondQueries } = perceived(graph);
  // RDKit makes a query of a bare star too: "any atom" in a molfile, and "A" in a CXSMILES.
  const atom = atomQueries.findIndex(({ descr = "AtomNull", type }) => descr !== "AtomNull" && type !== "A");
  if (atom >= 0) throw new ChemistryError(`${QUERY}: atom ${atom + 1} is a query atom.`);
  const bond = graph.bonds[bondQueries.findIndex(({ descr }) => descr !== undefined)];
  if (bond)
    throw new ChemistryError(`${QUERY}: atoms ${bond.atoms[0] + 1} and ${bond.atoms[1] + 1} have a query bond.`);
  if ((hasFields || text.includes(":")) && /:(?!\d+\])/.test(mol.get_smiles())) {
    throw new ChemistryError(`${QUERY}: it has an aromatic bond outside any aromatic ring.`);
  }
}

function checkCxLabels(mol: Mol): void {
  const [smiles = "", extension = ""] = mol.get_cxsmiles('{"CX_ATOM_LABELS":true}').split(" |");
  const labels = /\$([^$]*)\$/.exec(extension)?.[1]?.split(";") ?? [];
  const atoms = smiles.match(/\[[^\]]*\]|Cl|Br|[A-Za-z*]/g) ?? [];
  const label = labels.find((each, index) => {
    const symbol = /[A-Z][a-z]?|[a-z*]/.exec(atoms[index] ?? "")?.[0] ?? "";
    if (symbol === "*") return !/^(?:|\*|star_e|_AP\d)$/.test(each);
    return namesOtherAtoms(each, symbol.charAt(0).toUpperCase() + symbol.slice(1));
  });
  if (label) throw placeholder(label.replace(/^_|_[ep]$/, ""));
}

/** Refuses labels that say more than the atoms under them: RDKit would read "OMe" on a carbon as methyl. */
export function checkLabels({ atoms }: Sketch): void {
  if (atoms.length === 0) throw new ChemistryError(EMPTY_DRAWING);
  for (const { symbol, alias = "" } of atoms) {
    if (!ELEMENTS.includes(symbol) && symbol !== "D" && symbol !== "T") {
      throw placeholder(QUERY_SYMBOL.test(symbol) ? symbol : alias || symbol);
    }
    if (namesOtherAtoms(alias, symbol)) throw placeholder(alias);
  }
}

function namesOtherAtoms(alias: string, symbol: string): boolean {
  if (/^R\d*'*$/.test(alias)) return true;
  const parts = [...alias.matchAll(FORMULA_PART)];
  if (parts.map(([part]) => part).join("") !== alias) return false;
  const heavy = parts.flatMap(([, group, element]) => (group === "Me" ? "C" : (group ?? element ?? [])));
  return heavy.length > 1 || heavy.some((part) => part !== symbol);
}

function placeholder(label: string): ChemistryError {
  if (QUERY_SYMBOL.test(label)) return new ChemistryError(`${QUERY}: it has the query atom ${label.slice(0, 60)}.`);
  if (/^R[#\d']*$/.test(label)) return new ChemistryError(`${QUERY}: it has an R-group.`);
  return new ChemistryError(
    `The label ${quote(label)} stands for atoms that the structure does not give. Draw them out.`,
  );
}

import type { Log, MainModule } from "@rdkit/rdkit";
import { QueryError } from "../errors.js";
import { type PickledMolecule, unpickleParsed } from "../molecule/pickle.js";
import type { SubstructureQuery } from "../types.js";
import { mergeHydrogens } from "./hydrogens.js";
import { allowAromaticForm } from "./kekule.js";
import { checkAtomCount, checkSmartsDepth, MOST_SANITISED_ATOMS } from "./limits.js";
import { type Pattern, rewriteDeeply } from "./pattern.js";
import { patternOf } from "./translate.js";

const FORMAT_NAMES = { auto: "SMARTS", smarts: "SMARTS", smiles: "SMILES", molblock: "a molfile" };

/** Reads a query, or throws `QueryError`. With a `log` that captures RDKit's errors, the message quotes RDKit's reason. */
export function readPattern(rdkit: MainModule, query: SubstructureQuery, log?: Log): Pattern {
  const { readAs } = query;
  const text = readAs === "molblock" ? checkedMolblock(query.text) : checkedLine(query.text.trim());
  log?.clear_buffer();
  const parsed = parse(rdkit, text, readAs);
  if (!parsed) throw new QueryError(`The query cannot be read as ${FORMAT_NAMES[readAs]}${reasonIn(log)}.`);
  const pattern = patternOf(parsed);
  if (pattern.atoms.length === 0) throw new QueryError("The query has no atoms.");
  const kind = readAs === "auto" || readAs === "molblock";
  return rewriteDeeply(pattern, (part) => mergeHydrogens(kind ? allowAromaticForm(rdkit, part) : part));
}

/** RDKit takes whatever follows a space for a title, and would search for the first part alone. */
function checkedLine(text: string): string {
  if (text === "") throw new QueryError("The query is empty.");
  const structure = text.replace(/\s+\|.*\|$/, "");
  if (/\[[^\]]* /.test(structure)) {
    throw new QueryError('The query has a space inside brackets. In a URL a "+" means a space: write it as %2B.');
  }
  if (/\s/.test(structure)) throw new QueryError("The query has a space or line break, which only |…| may follow.");
  if (/[^!-~]/.test(structure)) throw new QueryError("The query has a character that is not printable ASCII.");
  if (/[|,]LN:/.test(text)) throw linkNodeError();
  checkSmartsDepth(structure);
  return text;
}

function checkedMolblock(text: string): string {
  if (!text.includes("M  END")) throw new QueryError('The query is not a molfile: it has no "M  END" line.');
  if (/^M {2}(LIN|V30 LINKNODE)/m.test(text)) throw linkNodeError();
  for (const [smarts] of text.matchAll(/^M {2}(MRV SMA|SED).*/gm)) checkSmartsDepth(smarts);
  return text;
}

function linkNodeError(): QueryError {
  return new QueryError("A link node cannot be searched: try each number of repeats.");
}

function parse(rdkit: MainModule, text: string, readAs: SubstructureQuery["readAs"]): PickledMolecule | undefined {
  if (readAs === "auto" || readAs === "smarts") return unpickleParsed(() => rdkit.get_qmol(text));
  const asWritten = (): PickledMolecule | undefined =>
    unpickleParsed(() =>
      rdkit.get_mol(text, '{"removeHs":false,"sanitize":false,"assignStereo":false,"fastFindRings":false}'),
    );
  if (text.length > MOST_SANITISED_ATOMS) checkAtomCount(asWritten()?.atoms.length ?? 0);
  const assignStereo = readAs === "molblock" || /[@/\\|]/.test(text);
  const molecule = unpickleParsed(() => rdkit.get_mol(text, JSON.stringify({ removeHs: false, assignStereo })));
  if (molecule || readAs === "smiles") return molecule;
  // A drawn fragment need not be a whole molecule: an aromatic ring may be open, or lack its hydrogen.
  return unpickleParsed(() => rdkit.get_mol(text, '{"removeHs":false,"sanitize":false}'));
}

function reasonIn(log: Log | undefined): string {
  const output = log?.get_buffer() ?? "";
  const first = output.split("\n", 1)[0] ?? "";
  const reason = first
    .replace(/^\[[\d:]+\]\s*(SM\w+ Parse Error: )?/, "")
    .replace(/( while parsing| for input):.*/, "")
    .replace(/[.\s]+$/, "");
  const position = /around position (\d+)/.exec(output)?.[1];
  return (reason && `: ${reason.slice(0, 200)}`) + (position ? ` near character ${position}` : "");
}

/** A header as lower-case words: "Compound_ID", "compoundId" and "COMPOUND ID" all give "compound id". */
function words(header: string): string {
  return header
    .slice(0, 200)
    .replace(/([a-z])(I[Dd]|No|Name)\b/g, "$1 $2")
    .toLowerCase()
    .replace(/(?<=.)#/g, " no")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

function rankAmong(patterns: readonly RegExp[], name: string): number | undefined {
  const rank = patterns.findIndex((pattern) => pattern.test(name));
  return rank < 0 ? undefined : rank;
}

/** Best first. Isomeric comes before canonical because PubChem's canonical SMILES have no stereochemistry. */
const STRUCTURE_NAMES = [
  /^source$/,
  /^(cx ?smiles|mol ?(file|block)|ctab|mrv)$/,
  /^(iso(meric)? ?smiles|smiles isomeric)$/,
  /^(smiles?|smi|structures?|mol|molecule|romol)$/,
  /^(?!.*(scaffold|core|parent|fragment|murcko|generic|flat|connectivity))(\S+ ){0,3}\S*(smiles|structure)( \S+){0,2}$/,
  /^(standard |std ?)?inchi$/,
  /^(\S+ ){0,3}\S*smiles( \S+){0,2}$/,
];

export function structureNameRank(header: string): number | undefined {
  return rankAmong(STRUCTURE_NAMES, words(header));
}

const SUBJECT = "(compound|cmpd|cpd|molecule|mol|structure|substance|virtual|design|ligand|corp(orate)?)";
const KEY = "(id|identifier|code|no|nr|num|number)";
const REGISTRY = /\b((chembl|chebi|zinc|drugbank) ?id|cid|molregno|reg(istry|istration)? ?(id|no|number))$/;

/** Best first. */
const ID_NAMES = [
  /^ext(ernal)? ?id$/,
  new RegExp(`^(${SUBJECT} ?${KEY}|id|identifier|id ?number)$`),
  new RegExp(`\\b${SUBJECT} (\\S+ )?(id|cid)$`),
  REGISTRY,
  new RegExp(`\\b(${SUBJECT}|cat(alog(ue)?)?|sample|product) ?${KEY}$|^code$`),
  /\bid$/,
  new RegExp(`^((${SUBJECT}|common|product|chemical|drug) ?)?(name|title)$|^${SUBJECT}$`),
];

/** Things other than compounds that have IDs in a table of compounds. */
const OTHER_SUBJECT =
  /\b(doc(ument)?|assay|target|activity|project|plate|well|row|record|cd|cluster|series|scaffold|parent|user|vendor|supplier|run|experiment|protein|pdb|uniprot|pubmed|patent|conf(ormer)?|pose|set|group|class|status|src|tax)\b/;

export function idNameRank(header: string): number | undefined {
  const name = words(header);
  return OTHER_SUBJECT.test(name) ? undefined : rankAmong(ID_NAMES, name);
}

/** Whether the header names a register, whose plain numbers mean the same compound in every file. */
export function namesRegistry(header: string): boolean {
  return REGISTRY.test(words(header));
}

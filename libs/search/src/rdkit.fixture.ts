import { createRequire } from "node:module";
import { indexEntry } from "./entry.js";
import { createStructureIndex } from "./index.js";

export const rdkit = await createRequire(import.meta.url)("@rdkit/rdkit")();
rdkit.disable_logging();

export const LIMIT = { timeLimitMs: 60_000 };

export function withMol(text, use) {
  const mol = rdkit.get_mol(text);
  if (!mol) throw new Error(`RDKit cannot read ${text}`);
  try {
    return use(mol);
  } finally {
    mol.delete();
  }
}

export const entryOf = (text) => withMol(text, indexEntry);

export function indexOf(structures, options) {
  const index = createStructureIndex(options);
  structures.forEach((text, slot) => index.put(slot, entryOf(text)));
  return index;
}

export async function hitsOf(index, text, readAs = "smarts") {
  return [...(await index.substructure({ text, readAs }, LIMIT))];
}

/** RDKit's own reading of a query, with its hydrogens merged. */
function rdkitQuery({ text, readAs }) {
  if (readAs !== "smarts") return rdkit.get_mol(text, '{"removeHs":false,"mergeQueryHs":true}');
  const parsed = rdkit.get_qmol(text);
  if (!parsed || !/(?<!!)#1(?!\d)|\[\d*H[+\-:\]]/.test(text)) return parsed;
  const json = parsed.get_json();
  parsed.delete();
  return rdkit.get_mol(json, '{"mergeQueryHs":true,"sanitize":false,"removeHs":false,"assignStereo":false}');
}

/**
 * Runs each query through an index of `structures` and through RDKit's matcher, molecule by molecule with no screen.
 * `matched` counts the queries that have a hit, so that a test can tell that it compared something.
 */
export async function compareWithRdkit(structures, queries) {
  const index = indexOf(structures);
  const mols = structures.map((text) => rdkit.get_mol(text));
  const differences = [];
  let matched = 0;
  try {
    for (const query of queries) {
      const found = hitsOf(index, query.text, query.readAs).catch((error) => error);
      const pattern = rdkitQuery(query);
      if (!pattern) {
        if ((await found).name !== "QueryError") differences.push({ ...query, unreadableToRdkit: true });
        continue;
      }
      const matches = mols.map((mol) => mol.get_substruct_match(pattern, '{"useChirality":true}') !== "{}");
      pattern.delete();
      const slots = await found;
      if (!Array.isArray(slots)) {
        differences.push({ ...query, error: slots.message });
        continue;
      }
      const hits = new Set(slots);
      const missed = structures.filter((_, slot) => matches[slot] && !hits.has(slot));
      const extra = structures.filter((_, slot) => !matches[slot] && hits.has(slot));
      if (missed.length + extra.length > 0) {
        differences.push({ ...query, missed: missed.slice(0, 3), extra: extra.slice(0, 3) });
      }
      if (hits.size > 0) matched++;
    }
  } finally {
    for (const mol of mols) mol.delete();
    await index.close();
  }
  return { differences, matched };
}

/** A seeded source of choices. */
export function chooser(seed) {
  const below = (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  return { below, pick: (list) => list[below(list.length)] };
}

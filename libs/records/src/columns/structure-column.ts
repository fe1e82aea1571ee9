import type { Column, Table } from "../table.js";
import { FileError, listed, quoted } from "../text/errors.js";
import { structureNameRank } from "./names.js";
import { isClearlyStructure, looksLikeStructure } from "./structure-syntax.js";

const SAMPLE = 200;

/** Picks by header and content together: a vendor's "Source" column holds no structures, and "Cpd" may. */
export function findStructureColumn(table: Table, candidates: readonly Column[]): Column {
  const judged = candidates.map((column) => {
    const sample = column.values.slice(0, SAMPLE);
    const share = sample.filter(looksLikeStructure).length / Math.max(1, sample.length);
    const isFull = share > 0.5 && column.values.length * 2 > table.records.length;
    return { column, share, isFull, isClear: sample.some(isClearlyStructure), rank: structureNameRank(column.name) };
  });
  const named = judged
    .filter(({ rank }) => rank !== undefined)
    .sort((a, b) => Number(b.isFull) - Number(a.isFull) || (a.rank ?? 0) - (b.rank ?? 0));
  const byContent = judged.filter(({ share, isClear }) => share >= 0.5 && isClear);

  const chosen =
    named.find(({ share }) => share > 0) ??
    (byContent.length === 1 ? byContent[0] : undefined) ??
    named.find(({ column }) => byContent.length === 0 && /smiles/i.test(column.name));
  if (chosen) {
    const others = byContent.filter((other) => other !== chosen).map(({ column }) => column.name);
    if (others.length > 0)
      table.notes.push(`Structures come from ${quoted(chosen.column.name)}, not from ${listed(others)}.`);
    return chosen.column;
  }
  if (byContent.length > 1) {
    const names = listed(byContent.map(({ column }) => column.name));
    throw new FileError(`Several columns hold structures: ${names}. Map the right one to "source".`);
  }
  throw new FileError(
    `No column holds structures (SMILES, InChI or molfiles). The columns are ${listed(table.columns.map(({ name }) => name))}. ` +
      `Map one to "source", or give the option "delimiter" if they are split wrongly.`,
  );
}

import type { ImportRow } from "@retort/contracts";
import { FILE_FORMATS, readFormat, type Structures } from "../structures/structures.js";

/** A molfile's first three lines are a title, a program and a comment, and no part of the structure. */
function essence(source: string): string {
  return source
    .split(/\r?\n/)
    .slice(source.includes("M  END") ? 3 : 0)
    .join("\n")
    .trim();
}

/**
 * A row that brings back the structure as a file export wrote it keeps the stored one. Otherwise editing a value in a
 * spreadsheet would replace the chemist's drawing with a line of SMILES.
 */
export async function keepingOwnSources(
  rows: readonly ImportRow[],
  stored: readonly (string | undefined)[],
  structures: Pick<Structures, "convert">,
): Promise<ImportRow[]> {
  const result = [...rows];
  const changed = rows.flatMap((row, index) =>
    stored[index] && stored[index] !== row.source ? { row, index, source: stored[index] } : [],
  );
  for (const kind of ["sdf", "table"] as const) {
    const ofKind = changed.filter(({ row }) => row.source.includes("M  END") === (kind === "sdf"));
    if (ofKind.length === 0) continue;
    const exported = await structures.convert(
      ofKind.map(({ source }) => source),
      readFormat(FILE_FORMATS[kind]),
    );
    ofKind.forEach(({ row, index, source }, at) => {
      const outcome = exported[at];
      if (outcome?.ok && essence(outcome.value) === essence(row.source)) result[index] = { ...row, source };
    });
  }
  return result;
}

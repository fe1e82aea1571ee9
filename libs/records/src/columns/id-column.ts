import { structureKey } from "../identity.js";
import type { FileRow } from "../reading.js";
import { type Column, forEachCell, type Plan, type Table, tidyLabel } from "../table.js";
import { quoted } from "../text/errors.js";
import { idNameRank, namesRegistry } from "./names.js";

const PLACEHOLDER = /^([-–?.*]+|#?n\/?a|nan|null|none|tbd|unknown|untitled|unnamed|no[ _]?name)$/i;
const MEASUREMENT = /^[<>=~ -]*\d*[.,]\d+$|^[<>-]\d+$/;
const LOCAL_LABEL = /^#?(0|[1-9]\d{0,2})[a-z]?$|^(row|record|entry)[ _#-]*\d+$/i;
const DEFAULT_TITLE = /^(compound|molecule|mol|structure|ligand|conformer|pose|untitled|unnamed)[ _#-]*\d{0,4}$/i;
const FILE_NAME_OR_FORMULA = /\.(sdf?|mol2?|cdx(ml)?|mrv|pdb|xyz|mae|skc|log|out)$|^C\d*H\d+([A-Z][a-z]?\d*)*$/;

/** The column that identifies compounds beyond this one file, with its IDs by row, if there is one. */
export function guessIds(
  table: Table,
  plans: readonly Plan[],
  rows: readonly FileRow[],
): { plan: Plan; ids: Map<number, string> } | undefined {
  const candidates = plans
    .flatMap((plan) => {
      const rank = candidateRank(plan);
      return rank === undefined ? [] : [{ plan, rank }];
    })
    .sort((a, b) => a.rank - b.rank);
  const structureCount = rows.filter((row) => row.fields.source !== undefined).length;

  for (const { plan } of candidates) {
    const ids = new Map<number, string>();
    forEachCell(plan.column, (row, value) => {
      const id = tidyLabel(value);
      if (!PLACEHOLDER.test(id)) ids.set(row, id);
    });
    if (ids.size === 0) continue;
    const objection =
      ids.size * 2 < structureCount
        ? "most rows have none"
        : (weakness(plan.column, [...ids.values()]) ?? clash(ids, rows));
    if (objection === undefined) return { plan, ids };
    table.notes.push(`The column ${quoted(plan.name)} is not used as the ID, because ${objection}.`);
  }
  return undefined;
}

function candidateRank({ role, isMapped, column }: Plan): number | undefined {
  if (role === "virtual_id") return -2;
  if (role === "substance_id") return -1;
  if (role !== "data" || isMapped || column.origin === "unnamed") return undefined;
  // Just ahead of the columns that hold names, which come last.
  return column.origin === "title" ? (idNameRank("name") ?? 0) - 0.5 : idNameRank(column.name);
}

/** Why another file might use the same values for other compounds, which its import would then overwrite. */
function weakness(column: Column, ids: readonly string[]): string | undefined {
  const most = (pattern: RegExp): boolean => ids.filter((id) => pattern.test(id)).length * 2 > ids.length;
  if (ids.some((id) => id.length > 200 || id.includes("\n"))) return "it holds long text";
  if (most(MEASUREMENT)) return "it holds measurements";
  if (namesRegistry(column.name)) return undefined;
  if (most(LOCAL_LABEL) || isRunningNumber(ids)) return "another file could use the same numbers for other compounds";
  const isName = column.origin === "title" || idNameRank(column.name) === idNameRank("name");
  if (isName && (most(DEFAULT_TITLE) || most(FILE_NAME_OR_FORMULA)))
    return "it holds default names, file names or formulas";
  return undefined;
}

function isRunningNumber(ids: readonly string[]): boolean {
  if (!ids.every((id) => /^\d{1,9}$/.test(id))) return false;
  const numbers = [...new Set(ids.map(Number))].sort((a, b) => a - b);
  const first = numbers[0] ?? 0;
  const isUnbroken = numbers.length > 1 && numbers.at(-1) === first + numbers.length - 1;
  // Padding shows that the numbers were made to be IDs, unless they count from the start.
  return ids.some((id) => /^0\d/.test(id)) ? isUnbroken && first <= 1 : isUnbroken || first < 1000;
}

function clash(ids: ReadonlyMap<number, string>, rows: readonly FileRow[]): string | undefined {
  const seen = new Map<string, string>();
  for (const [row, id] of ids) {
    const source = rows[row]?.fields.source;
    if (source === undefined) continue;
    const earlier = seen.get(id.toLowerCase());
    if (earlier === undefined) seen.set(id.toLowerCase(), source);
    else if (structureKey(earlier) !== structureKey(source)) return `${quoted(id)} stands for different structures`;
  }
  return undefined;
}

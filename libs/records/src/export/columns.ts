import { CALCULATED_FIELDS } from "@retort/chem";
import type { Role } from "../reading.js";
import type { Plan, Table } from "../table.js";
import { listed } from "../text/errors.js";
import { unescapeCell } from "./escaping.js";

const ROLE_COLUMNS = new Map<string, Role>([
  ["source", "source"],
  ["external_id", "external_id"],
  ["source_system", "source_system"],
  ["private", "visibility"],
  ["designset_title", "designset_title"],
  ["hypothesis_title", "hypothesis_title"],
  ["status", "status_label"],
  ["tags", "add_tags"],
]);

const BOOKKEEPING = [
  "id",
  "content_id",
  "project_label",
  "project_key",
  "project_id",
  "designset_content_id",
  "hypothesis_content_id",
  "author",
  "author_username",
  "assignee",
  "assignee_username",
  "create_date",
  "modify_date",
];

const BUILT_IN = new Set([...ROLE_COLUMNS.keys(), ...BOOKKEEPING, ...CALCULATED_FIELDS]);

/** Whether the hub fills the column. Its cells have one type, which the file need not mark. */
export function isBuiltIn(name: string): boolean {
  return BUILT_IN.has(name);
}

/** Asks only for columns that always have a value, since an SD file has no field for an empty one. */
export function isExportHeader(names: readonly string[]): boolean {
  return ["id", "content_id", "project_key", "create_date"].every((name) => names.includes(name));
}

/** The meaning of each column of a file that Retort exported. */
export function planExportColumns(table: Table): Plan[] {
  const names = table.columns.map(({ name }) => (table.format === "xlsx" ? name : unescapeCell(name)));
  const taken = new Set(names.filter((name) => !isBuiltIn(name)));
  const plans = table.columns.map((column, index): Plan => {
    const name = names[index] ?? column.name;
    if (isBuiltIn(name)) return { column, name, role: ROLE_COLUMNS.get(name) ?? "ignored", target: null };
    const bare = name.replace(/^(data|field)\./, "");
    const wasPrefixed = isBuiltIn(name.replace(/^((data|field)\.)+/, "")) && !taken.has(bare);
    const target = wasPrefixed ? bare : name;
    taken.delete(name);
    taken.add(target);
    return { column, name, role: "data", target };
  });
  const ignored = plans.filter((plan) => plan.role === "ignored").map((plan) => plan.name);
  table.notes.push(
    `This is a Retort export. IDs come from "external_id", or else from "content_id". The hub's bookkeeping and calculated ` +
      `columns are not imported: ${listed(ignored)}.`,
  );
  return plans;
}

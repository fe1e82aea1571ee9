import { planExportColumns } from "../export/columns.js";
import { type ReadOptions, type Role, ROLES } from "../reading.js";
import { type Column, type Plan, type Table, tidyName } from "../table.js";
import { FileError, listed, quoted } from "../text/errors.js";
import { findStructureColumn } from "./structure-column.js";

/** Gives each column its meaning: from the mapping, else from its header. The ID is guessed later, from the rows. */
export function planColumns(table: Table, mapping: ReadOptions["mapping"] = {}): Plan[] {
  const plans = table.isOwnExport ? planExportColumns(table) : table.columns.map(asData);
  for (const [name, target] of Object.entries(mapping)) applyMapping(findPlan(plans, name), target);

  const mappedRoles = new Set(plans.filter((plan) => plan.isMapped).map((plan) => plan.role));
  const unmapped = plans.filter((plan) => !plan.isMapped);
  for (const plan of unmapped) {
    const role = roleNamed(plan.name);
    if (table.isOwnExport) {
      if (plan.role !== "data" && plan.role !== "add_tags" && mappedRoles.has(plan.role)) plan.role = "ignored";
    } else if (role && role !== "source" && !plans.some((other) => other.role === role)) assign(plan, role);
  }
  if (!table.hasStructures && !plans.some((plan) => plan.role === "source")) {
    const candidates = unmapped.filter((plan) => plan.role === "data");
    const column = findStructureColumn(
      table,
      candidates.map((plan) => plan.column),
    );
    for (const plan of candidates) if (plan.column === column) assign(plan, "source");
  }
  rejectClashes(plans);
  return plans;
}

function asData(column: Column): Plan {
  return { column, name: column.name, role: "data", target: column.name };
}

function roleNamed(name: string): Role | undefined {
  return ROLES.find((role) => role === name.toLowerCase());
}

function assign(plan: Plan, role: Role): void {
  plan.role = role;
  plan.target = role === "external_id" ? plan.name : null;
}

function findPlan(plans: readonly Plan[], name: string): Plan {
  const folded = tidyName(name).toLowerCase();
  const plan = plans.find((each) => each.name === name) ?? plans.find((each) => each.name.toLowerCase() === folded);
  if (plan) return plan;
  const names = plans.length > 0 ? `Its columns are ${listed(plans.map((each) => each.name))}` : "It has no columns";
  throw new FileError(`The mapping names the column ${quoted(name)}, which the file does not have. ${names}.`);
}

function applyMapping(plan: Plan, target: string | null): void {
  const name = tidyName(target ?? "");
  const role = roleNamed(name);
  if (role) assign(plan, role);
  else if (name === "") Object.assign(plan, { role: "ignored", target: null });
  else Object.assign(plan, { role: "data", target: name });
  plan.isMapped = true;
}

function rejectClashes(plans: readonly Plan[]): void {
  const roles = new Map<string, Plan>();
  const targets = new Map<string, Plan>();
  const claim = (taken: Map<string, Plan>, key: string, plan: Plan): void => {
    const rival = taken.get(key);
    if (rival) {
      throw new FileError(
        `The columns ${quoted(rival.name)} and ${quoted(plan.name)} would both become ${quoted(key)}. ` +
          `Map one of them to another name, or to null.`,
      );
    }
    taken.set(key, plan);
  };
  for (const plan of plans) {
    if (!["data", "ignored", "add_tags"].includes(plan.role)) claim(roles, plan.role, plan);
    if (plan.target !== null) claim(targets, plan.target, plan);
  }
}

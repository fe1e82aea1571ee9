import { canReadCompound, readScope } from "@retort/access";
import type { Caller } from "@retort/contracts";
import { currentId, idFilter, meantBy, type NonEmpty } from "@retort/copies";
import { scopeFilter } from "../export/scope.js";
import type { Names } from "./names.js";
import type { CompoundDocument, CompoundViews } from "./view.js";

export interface Duplicate {
  id: string;
  content_id: string;
  project_key: string | null;
}

const MAX_DUPLICATES = 100;

/** The records that an ID means to the caller, oldest first. With `rewind`, as they were. */
export async function findCompounds(
  views: CompoundViews,
  caller: Caller,
  id: string,
  rewind?: (views: CompoundDocument[]) => Promise<CompoundDocument[]>,
): Promise<NonEmpty<CompoundDocument>> {
  const found = await views.find(idFilter(id), { projection: { "derived.entry": 0 } }).toArray();
  const readable = found.filter((view) => canReadCompound(caller, view)).sort((a, b) => a.ordinal - b.ordinal);
  return meantBy(id, caller, (await rewind?.(readable)) ?? readable);
}

export async function findDuplicates(
  views: CompoundViews,
  { caller, names, except = "" }: { caller: Caller; names: Names; except?: string },
  duplicateKey: string | null | undefined,
): Promise<Duplicate[]> {
  if (!duplicateKey) return [];
  const found = await views
    .find({ "derived.duplicateKey": duplicateKey, _id: { $ne: except }, ...scopeFilter(readScope(caller)) })
    .project<CompoundDocument>({ virtualId: 1, substanceId: 1, projectId: 1 })
    .hint({ "derived.duplicateKey": 1 })
    .sort({ ordinal: 1 })
    .limit(MAX_DUPLICATES)
    .toArray();
  return found.map((view) => ({
    id: currentId(view),
    content_id: view._id,
    project_key: names.catalog.projects.get(view.projectId)?.key ?? null,
  }));
}

import type { ReadScope } from "@retort/access";
import type { Filter } from "mongodb";
import { type CompoundDocument, SHARED } from "../compounds/view.js";

/** What the caller may see, narrowed by the filters on project and visibility. */
export interface Scope extends ReadScope {
  visibility?: "private" | "public" | "mixed";
}

/** The least and most `audience` in scope, besides the shared compounds. */
function privateRange({ privateOf, visibility }: Scope): [least: number, most: number] {
  if (visibility === "public") return [1, 0];
  return privateOf === null ? [1, Infinity] : [privateOf, privateOf];
}

export function scopeFilter(scope: Scope): Filter<CompoundDocument> {
  const [least, most] = privateRange(scope);
  const shared = scope.visibility === "private" ? [] : [SHARED];
  return {
    projectId: scope.projects ? { $in: scope.projects } : { $gt: 0 },
    audience: most === Infinity ? { $gte: shared[0] ?? least } : { $in: least === most ? [...shared, least] : shared },
  };
}

/** The same rule as `scopeFilter`, for the compounds held in memory. */
export function scopeTest(scope: Scope): (projectId: number, audience: number) => boolean {
  const [least, most] = privateRange(scope);
  const shared = scope.visibility !== "private";
  const projects = scope.projects && new Uint8Array(scope.projects.reduce((a, b) => Math.max(a, b), 0) + 1);
  for (const projectId of scope.projects ?? []) (projects as Uint8Array)[projectId] = 1;
  return (projectId, audience) =>
    (audience === SHARED ? shared : audience >= least && audience <= most) &&
    (projects === null || projects[projectId] === 1);
}

/** The compounds that the caller may see today, or could if they had not been deleted. */
export function scopeWithDeleted({ projects, privateOf }: ReadScope): Filter<CompoundDocument> {
  return {
    projectId: projects ? { $in: projects } : { $gt: 0 },
    ...(privateOf !== null && { $or: [{ private: false }, { authorId: privateOf }] }),
  };
}

// Who may read and write what. Every route, total and hint asks here; none has a rule of its own.
import { type Caller, type Permission, Refusal } from "@retort/contracts";

/** What the rules need to know of a compound. */
export interface Guarded {
  projectId: number;
  authorId: number;
  private: boolean;
}

export function hasPermission(caller: Caller, permission: Permission): boolean {
  return caller.permissions.includes(permission) || caller.permissions.includes("ADMIN");
}

export function requirePermission(caller: Caller, permission: Permission, purpose = "This"): void {
  if (hasPermission(caller, permission)) return;
  throw new Refusal("FORBIDDEN", `${purpose} needs the permission ${permission}, which ${caller.username} lacks.`);
}

/** All that a caller may see, in a form that a database query or an index can apply. Null stands for no restriction. */
export interface ReadScope {
  projects: number[] | null;
  /** Private compounds are seen only when they are this user's. */
  privateOf: number | null;
}

export function readScope(caller: Caller): ReadScope {
  return {
    projects: hasPermission(caller, "READ_ALL") ? null : [...new Set([...caller.memberOf, ...caller.openProjects])],
    privateOf: hasPermission(caller, "ADMIN") ? null : caller.userId,
  };
}

export function withinScope({ projects, privateOf }: ReadScope, compound: Guarded): boolean {
  if (compound.private && privateOf !== null && compound.authorId !== privateOf) return false;
  return projects === null || projects.includes(compound.projectId);
}

export function canReadProject(caller: Caller, projectId: number): boolean {
  return readScope(caller).projects?.includes(projectId) ?? true;
}

export function canWriteProject(caller: Caller, projectId: number): boolean {
  return caller.memberOf.includes(projectId) || hasPermission(caller, "ADMIN");
}

/** For a project that the caller is known to be allowed to read. */
export function requireWriteAccess(caller: Caller, projectId: number): void {
  if (canWriteProject(caller, projectId)) return;
  throw new Refusal("FORBIDDEN", `Only members may change project ${projectId}, and ${caller.username} is not one.`);
}

export function canReadCompound(caller: Caller, compound: Guarded): boolean {
  return withinScope(readScope(caller), compound);
}

/** Making a compound private hides it from the rest of its project, so that is not for any member to do. */
export function canChangeVisibility(caller: Caller, compound: Pick<Guarded, "authorId">): boolean {
  return compound.authorId === caller.userId || hasPermission(caller, "ADMIN");
}

export function canReadAttachment(caller: Caller, attachment: { projectId: number; visibility: string }): boolean {
  return attachment.visibility === "public" || canWriteProject(caller, attachment.projectId);
}

export function canImportFor(caller: Caller, ownerId: number): boolean {
  return ownerId === caller.userId || hasPermission(caller, "IMPORT");
}

/** A script that imported someone's private compound may send the row again, although it cannot see the compound. */
export function canReimport(caller: Caller, compound: Guarded & { creatorId: number | null }): boolean {
  return canReadCompound(caller, compound) || (compound.creatorId === caller.userId && hasPermission(caller, "IMPORT"));
}

export function canReadImport(caller: Caller, session: { importerId: number }): boolean {
  return session.importerId === caller.userId || hasPermission(caller, "ADMIN");
}

export function canManageKeysOf(caller: Caller, userId: number): boolean {
  return userId === caller.userId || hasPermission(caller, "ADMIN");
}

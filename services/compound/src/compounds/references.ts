// From the names in a request to the IDs in an event.
import { canReadProject } from "@retort/access";
import { type Caller, type FieldDefinition, fold, quote, Refusal, suggest } from "@retort/contracts";
import type { Catalog, Section, Users } from "@retort/copies";

export function requireProject({ projects }: Catalog, caller: Caller, projectId: number | undefined): number {
  if (projectId === undefined) throw new Refusal("INVALID_BODY", "Give project_id or designset_content_id.");
  if (projects.has(projectId) && canReadProject(caller, projectId)) return projectId;
  throw new Refusal("NOT_FOUND", `There is no project ${projectId}. GET /api/projects lists yours.`);
}

export function requireDesignSet(
  { sections }: Catalog,
  caller: Caller,
  contentId: string,
  projectId?: number,
): Section {
  const section = sections.get(fold(contentId));
  if (!section?.hypothesisId || section.deleted || !canReadProject(caller, section.projectId)) {
    throw new Refusal("NOT_FOUND", `There is no design set with the content ID ${quote(contentId)}.`);
  }
  if (section.projectId === (projectId ?? section.projectId)) return section;
  const where = `The design set ${quote(section.title)} is in project ${section.projectId}`;
  throw new Refusal("INVALID_BODY", `${where}; designset_content_id must be one of project ${projectId ?? ""}.`);
}

export function requireUserId(users: Users, username: string): number {
  const user = users.named(username);
  if (user) return user.userId;
  throw new Refusal(
    "UNKNOWN_USER",
    `Unknown user ${username}. GET /api/projects/:project_id/members lists a project's users.`,
  );
}

export function requireField({ fields }: Catalog, name: string): FieldDefinition {
  const field = fields.get(fold(name));
  if (field) return field;
  const all = [...fields.values()];
  const labelled = all.find(({ label }) => fold(label) === fold(name));
  const hint = labelled
    ? `That is the label of ${quote(labelled.name)}; use the name.`
    : suggest(
        name,
        all.map((known) => known.name),
      );
  throw new Refusal("UNKNOWN_FIELD", `No additional field is named ${quote(name)}. ${hint}`);
}

import { isDeepStrictEqual } from "node:util";
import { type CatalogEvent, fold, quote, Refusal } from "@retort/contracts";
import type { KnownProject } from "@retort/copies";
import type { Evolution } from "@retort/event-store";
import { Map } from "immutable";

/** All projects are one stream, which is what makes their keys and numbers unique. */
export type Projects = Map<number, KnownProject>;
export const PROJECTS = "projects";

type Changes = Partial<Omit<KnownProject, "projectId">>;
export type ProjectCommand =
  ({ type: "CreateProject"; key: string } & Changes) | ({ type: "ChangeProject"; projectId: number } & Changes);

export const projectEvolution: Evolution<Projects, CatalogEvent> = {
  initial: Map(),
  evolve(projects, event) {
    if (event.type !== "ProjectCreated" && event.type !== "ProjectChanged") return projects;
    const { type, ...project } = event;
    return projects.set(project.projectId, project);
  },
};

export function projectNotFound(projectId: number): Refusal {
  return new Refusal("NOT_FOUND", `There is no project ${projectId}. GET /api/projects lists yours.`);
}

export function decide(command: ProjectCommand, projects: Projects): CatalogEvent[] {
  const creating = command.type === "CreateProject";
  const before = creating
    ? { projectId: projects.size + 1, key: command.key, label: command.key, open: false }
    : projects.get(command.projectId);
  if (!before) throw projectNotFound(creating ? 0 : command.projectId);
  const { key = before.key, label = before.label, open = before.open } = command;
  const after = { projectId: before.projectId, key: key.trim(), label: label.trim(), open };
  const holder = projects.find((project) => fold(project.key) === fold(key) && project.projectId !== after.projectId);
  if (holder)
    throw new Refusal(
      "ALREADY_EXISTS",
      `The key ${quote(holder.key)} belongs to project ${holder.projectId}. Choose another.`,
    );
  if (creating) return [{ type: "ProjectCreated", ...after }];
  return isDeepStrictEqual(before, after) ? [] : [{ type: "ProjectChanged", ...after }];
}

import { canReadProject } from "@retort/access";
import { type CatalogEvent, type PartOf, routes, type Routes } from "@retort/contracts";
import type { KnownProject } from "@retort/copies";
import type { Aggregate, Origin } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { decide, type ProjectCommand, PROJECTS, type Projects } from "./decider.js";
import type { ProjectActivity } from "./projection.js";

type ProjectRecord = PartOf<Routes["createProject"], "response">;

function toRecord({ projectId, label, key, open }: KnownProject, lastUsed: Map<number, Date>): ProjectRecord {
  // A project that is not in the read model yet was created a moment ago.
  return { project_id: projectId, label, key, last_used: (lastUsed.get(projectId) ?? new Date()).toISOString(), open };
}

export function serveProjects(
  { serve, projected }: ServiceContext<"catalog">,
  projects: Aggregate<Projects, CatalogEvent>,
  activity: ProjectActivity,
): void {
  async function execute(origin: Origin, command: ProjectCommand): Promise<ProjectRecord> {
    const { state, events } = await projects.execute(PROJECTS, origin, (current) => decide(command, current));
    const { projectId } = [command, ...events].find((known) => "projectId" in known) as { projectId: number };
    await projected();
    return toRecord(state.get(projectId) as KnownProject, await activity.lastUsed());
  }

  serve(routes.listProjects, async ({ caller, query }) => {
    const [{ state }, lastUsed] = await Promise.all([projects.load(PROJECTS), activity.lastUsed()]);
    return [...state.values()]
      .filter(({ projectId }) =>
        query.myprojects ? caller.memberOf.includes(projectId) : canReadProject(caller, projectId),
      )
      .sort((a, b) => a.projectId - b.projectId)
      .map((project) => toRecord(project, lastUsed));
  });

  serve(routes.createProject, ({ origin, body }) => execute(origin, { type: "CreateProject", ...body }));

  serve(routes.changeProject, ({ origin, params, body }) =>
    execute(origin, { type: "ChangeProject", projectId: params.project_id, ...body }),
  );
}

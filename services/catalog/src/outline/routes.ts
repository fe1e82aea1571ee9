import { canReadProject, readScope } from "@retort/access";
import {
  type Caller,
  type CatalogEvent,
  fold,
  newContentId,
  type PartOf,
  Refusal,
  routes,
  type Routes,
} from "@retort/contracts";
import type { LocatorCopy } from "@retort/copies";
import type { Aggregate, Origin } from "@retort/event-store";
import type { Request, ServiceContext } from "@retort/service";
import { projectNotFound, PROJECTS, type Projects } from "../projects/decider.js";
import { decide, type Kind, type OutlineCommand } from "./decider.js";
import type { SectionView, SectionViews } from "./projection.js";
import { OUTLINE, type Outline, type Section } from "./state.js";

interface Stores {
  outline: Aggregate<Outline, CatalogEvent>;
  projects: Aggregate<Projects, CatalogEvent>;
  views: SectionViews;
  locators: LocatorCopy;
}

type Present = SectionView & { section: Section };
type Hypothesis = PartOf<Routes["createHypothesis"], "response">;
type DesignSet = PartOf<Routes["createDesignSet"], "response">;

function toHypothesis({ section, tags, modifiedAt, createdAt = modifiedAt }: Present): Hypothesis {
  return {
    content_id: section.contentId,
    title: section.title,
    description: section.description,
    tags: [...tags],
    create_date: createdAt.toISOString(),
    modify_date: modifiedAt.toISOString(),
    project_id: section.projectId,
  };
}

function toDesignSet(view: Present, { sections }: Outline): DesignSet {
  const parentId = view.section.hypothesisId ?? "";
  const parent = {
    parent_id: parentId,
    parent_content_id: parentId,
    parent_title: sections.get(parentId)?.title ?? "",
  };
  return { ...toHypothesis(view), ...parent };
}

export function serveOutline(
  { serve, projected }: ServiceContext<"catalog">,
  { outline, projects, views, locators }: Stores,
): void {
  async function list(kind: Kind, { caller, query }: Request<Routes["listHypotheses"]>): Promise<Present[]> {
    const allowed = query.myprojects ? caller.memberOf : readScope(caller).projects;
    const wanted = query.project_id?.filter((projectId) => allowed?.includes(projectId) ?? true) ?? allowed;
    const found = await views.collection
      .find({ "section.projectId": wanted ? { $in: wanted } : { $gt: 0 } })
      .sort({ createdAt: 1, _id: 1 })
      .toArray();
    return (found as Present[]).filter(({ section }) => (section.hypothesisId === null) === (kind === "hypothesis"));
  }

  async function requireProject(caller: Caller, projectId: number): Promise<void> {
    if (!canReadProject(caller, projectId) || !(await projects.load(PROJECTS)).state.has(projectId))
      throw projectNotFound(projectId);
  }

  const holdsCompounds = async (contentId: string): Promise<boolean> =>
    (await locators.collection.findOne({ parentId: fold(contentId), deleted: false })) !== null;

  async function save(origin: Origin, command: OutlineCommand): Promise<[Present, Outline]> {
    const { events, state } = await outline.execute(OUTLINE, origin, (current) => decide(command, current));
    await projected();
    const view = await views.collection.findOne({
      _id: events.find((event) => "contentId" in event)?.contentId ?? fold(command.contentId),
    });
    if (view?.section && canReadProject(command.caller, view.section.projectId)) return [view as Present, state];
    throw new Refusal("NOT_FOUND", "What this request created is not there any more.");
  }

  async function remove(
    kind: Kind,
    { caller, origin, params }: Request<Routes["deleteHypothesis"]>,
  ): Promise<undefined> {
    const contentId = params.content_id;
    await outline.execute(OUTLINE, origin, async (current) =>
      decide({ type: "Delete", caller, kind, contentId, holdsCompounds: await holdsCompounds(contentId) }, current),
    );
  }

  serve(routes.listHypotheses, async (request) => (await list("hypothesis", request)).map(toHypothesis));

  serve(routes.createHypothesis, async ({ caller, origin, body: { project_id: projectId, ...texts } }) => {
    await requireProject(caller, projectId);
    const [view] = await save(origin, {
      type: "CreateHypothesis",
      caller,
      contentId: newContentId(),
      projectId,
      ...texts,
    });
    return toHypothesis(view);
  });

  serve(routes.changeHypothesis, async ({ caller, origin, params, body: { project_id: projectId, ...texts } }) => {
    if (projectId !== undefined) await requireProject(caller, projectId);
    const target = { caller, contentId: params.content_id, holdsCompounds: await holdsCompounds(params.content_id) };
    const [view] = await save(origin, { type: "ChangeHypothesis", ...target, projectId, ...texts });
    return toHypothesis(view);
  });

  serve(routes.deleteHypothesis, (request) => remove("hypothesis", request));

  serve(routes.listDesignSets, async (request) => {
    const designSets = await list("design set", request);
    const { state } = await outline.load(OUTLINE);
    return designSets.map((view) => toDesignSet(view, state));
  });

  serve(routes.createDesignSet, async ({ caller, origin, body: { parent_content_id: hypothesisId, ...texts } }) =>
    toDesignSet(
      ...(await save(origin, { type: "CreateDesignSet", caller, contentId: newContentId(), hypothesisId, ...texts })),
    ),
  );

  serve(
    routes.changeDesignSet,
    async ({ caller, origin, params, body: { parent_content_id: hypothesisId, ...texts } }) =>
      toDesignSet(
        ...(await save(origin, {
          type: "ChangeDesignSet",
          caller,
          contentId: params.content_id,
          hypothesisId,
          ...texts,
        })),
      ),
  );

  serve(routes.deleteDesignSet, (request) => remove("design set", request));
}

import { canReadProject, requireWriteAccess } from "@retort/access";
import { type Caller, cleanTags, fold, isContentId, quote, Refusal, routes } from "@retort/contracts";
import { type CatalogCopy, idFilter, type LocatorCopy, meantBy, writableAmong } from "@retort/copies";
import { openAggregate, type Origin } from "@retort/event-store";
import type { ServiceContext } from "@retort/service";
import { decide, type TagCommand, tagEvolution, tagStream, type Target } from "./decider.js";

export function serveTags(
  { serve, checkpoints, log, settings }: ServiceContext<"tagging">,
  catalog: CatalogCopy,
  locators: LocatorCopy,
): void {
  const { limits } = settings;
  const aggregate = openAggregate(log, tagEvolution);

  async function findSection(caller: Caller, id: string): Promise<Target | undefined> {
    const section = (await catalog.at(await checkpoints())).sections.get(fold(id));
    if (!section || section.deleted || !canReadProject(caller, section.projectId)) return undefined;
    const { contentId, projectId, hypothesisId } = section;
    requireWriteAccess(caller, projectId);
    return { contentId, projectId, kind: hypothesisId === null ? "hypothesis" : "designSet" };
  }

  async function findTargets(caller: Caller, id: string): Promise<Target[]> {
    const compounds = await locators.collection.find(idFilter(id)).toArray();
    const section = compounds.length === 0 && isContentId(id) && (await findSection(caller, id));
    if (section) return [section];
    const notFound = (): Refusal =>
      new Refusal("NOT_FOUND", `No compound, design set or hypothesis has the ID ${quote(id)}.`);
    const meant = writableAmong(caller, meantBy(id, caller, compounds, notFound));
    return meant.map(({ _id, projectId }) => ({ contentId: _id, projectId, kind: "compound" }));
  }

  async function apply(
    caller: Caller,
    origin: Origin,
    id: string,
    type: TagCommand["type"],
    given: string[],
  ): Promise<void> {
    const tags = cleanTags(given, limits);
    const commands = (await findTargets(caller, id)).map((target) => ({ type, target, tags, limits }));
    await aggregate.executeAll(
      origin,
      new Map(commands.map((command) => [tagStream(command.target.contentId), (current) => decide(command, current)])),
    );
  }

  serve(routes.setTags, async ({ caller, origin, params, body }) => {
    await apply(caller, origin, params.id, body.command === "Add" ? "AddTags" : "ReplaceTags", body.tags);
    return {};
  });

  serve(routes.removeTags, async ({ caller, origin, params, query }) => {
    await apply(caller, origin, params.id, "RemoveTags", query.tag);
    return undefined;
  });
}

import { newContentId } from "@retort/contracts";
import { openLocatorCopy } from "@retort/copies";
import { openAggregate, reaction } from "@retort/event-store";
import { startService, type StartService, type Wire } from "@retort/service";
import { providePlaces } from "./outline/decider.js";
import { openSectionViews } from "./outline/projection.js";
import { serveOutline } from "./outline/routes.js";
import { OUTLINE, outlineEvolution } from "./outline/state.js";
import { projectEvolution } from "./projects/decider.js";
import { openProjectActivity } from "./projects/projection.js";
import { serveProjects } from "./projects/routes.js";
import { serveVocabulary } from "./vocabulary/routes.js";

const wire: Wire<"catalog"> = async (context) => {
  const { db, log } = context;
  const projects = openAggregate(log, projectEvolution, { remember: true });
  const outline = openAggregate(log, outlineEvolution, { remember: true });
  const [views, locators] = await Promise.all([openSectionViews(db), openLocatorCopy(db, { key: { parentId: 1 } })]);
  const activity = await openProjectActivity(db, locators);

  serveProjects(context, projects, activity);
  serveOutline(context, { outline, projects, views, locators });
  serveVocabulary(context);

  const answerImport = reaction("import", (event, { actor }) => {
    if (event.type !== "PlacesRequested") return undefined;
    const { chunk, places } = event;
    return outline.execute(OUTLINE, { actor, cause: chunk, once: chunk }, (state) =>
      providePlaces(chunk, places, state, newContentId),
    );
  });
  return {
    projections: [...views.projections, locators.projection, ...activity.projections],
    reactions: [answerImport],
  };
};

export const start: StartService = (environment) => startService("catalog", environment, wire);

import { canReadAttachment } from "@retort/access";
import { type Commit, compoundStream, routes } from "@retort/contracts";
import type { ServiceContext } from "@retort/service";
import { findCompounds } from "../compounds/finder.js";
import type { Stores } from "../stores.js";
import { describeEvent, type HistoryEvent } from "./entries.js";
import type { Annotations } from "./projection.js";

export function serveHistory(
  { serve, log }: ServiceContext<"compound">,
  stores: Stores,
  annotations: Annotations,
): void {
  serve(routes.getHistory, async ({ caller, params }) => {
    const [view] = await findCompounds(stores.views, caller, params.id);
    const [own, others, names] = await Promise.all([
      log.load(compoundStream(view._id)),
      annotations.find({ contentId: view._id }).sort({ position: 1 }).toArray(),
      stores.names(),
    ]);
    // No further than the version whose access was just checked: the next commit may be the one that makes it private.
    const commits: Pick<Commit<HistoryEvent>, "time" | "actor" | "events">[] = [
      ...own.slice(0, view.version),
      ...others,
    ];
    return commits
      .sort((a, b) => a.time.getTime() - b.time.getTime())
      .flatMap(({ time, actor, events }) =>
        events
          .filter((event) => event.type !== "AttachmentAdded" || canReadAttachment(caller, event))
          .map((event) => ({
            type: event.type,
            date: time.toISOString(),
            username: actor && (names.users.byId.get(actor.userId) ?? actor).username,
            data: describeEvent(event, names),
          })),
      );
  });
}

import { type CompoundEvent, compoundStream } from "@retort/contracts";
import type { EventLog } from "@retort/event-store";
import type { Names } from "../compounds/names.js";
import { withDerived } from "../compounds/projection.js";
import { type CompoundDocument, type CompoundView, evolveView, evolveViewTags, touched } from "../compounds/view.js";
import type { Namings } from "../history/namings.js";
import type { Annotations } from "../history/projection.js";
import type { Structures } from "../structures/structures.js";
import { namesAt } from "./names.js";

export interface Past {
  /** The compounds as they were, in the same order, without those that did not exist. Only changed ones cost anything. */
  statesAt: (views: CompoundDocument[], moment: Date) => Promise<CompoundDocument[]>;
  namesAt: (names: Names, moment: Date) => Promise<Names>;
}

interface Sources {
  log: EventLog<CompoundEvent>;
  annotations: Annotations;
  namings: Namings;
  structures: Structures;
}

export function openPast({ log, annotations, namings, structures }: Sources): Past {
  async function replay(changed: CompoundDocument[], moment: Date): Promise<Map<string, CompoundView>> {
    const ids = changed.map(({ _id }) => _id);
    const [streams, notes] = await Promise.all([
      log.loadMany(ids.map(compoundStream)),
      annotations.find({ contentId: { $in: ids }, time: { $lte: moment } }, { sort: "position" }).toArray(),
    ]);
    const states = new Map<string, CompoundView>();
    for (const { _id, version } of changed) {
      // No further than the version whose access was checked.
      for (const commit of streams.get(compoundStream(_id))?.slice(0, version) ?? []) {
        if (commit.time > moment) break;
        for (const event of commit.events) states.set(_id, evolveView(states.get(_id), event, commit));
      }
    }
    for (const note of notes) {
      for (const event of note.events) {
        const state = states.get(note.contentId);
        const isFile = event.type === "AttachmentAdded";
        if (state) states.set(note.contentId, isFile ? touched(state, note.time) : evolveViewTags(state, event, note));
      }
    }
    return states;
  }

  return {
    namesAt: (names, moment) => namesAt(namings, names, moment),
    async statesAt(views, moment) {
      const changed = views.filter(({ modifiedAt }) => modifiedAt > moment);
      const states = changed.length > 0 ? await replay(changed, moment) : undefined;
      const then = views.flatMap((view) => {
        const state = view.modifiedAt > moment ? states?.get(view._id) : view;
        if (!state || state.deleted) return [];
        return { ...view, ...state, derived: state.structureAt === view.structureAt ? view.derived : null };
      });
      return withDerived(then, structures);
    },
  };
}

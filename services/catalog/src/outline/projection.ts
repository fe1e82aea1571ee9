import { evolveTags } from "@retort/contracts";
import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Collection, Db } from "mongodb";
import { type Section, sectionOf } from "./state.js";

export interface SectionView {
  /** Absent once deleted, and while tags have come ahead of it. */
  section?: Section;
  createdAt?: Date;
  modifiedAt: Date;
  tags: readonly string[];
}

export interface SectionViews {
  collection: Collection<Stored<SectionView>>;
  projections: Projection[];
}

function touched(view: SectionView | undefined, time: Date): SectionView {
  return { tags: [], ...view, modifiedAt: view && view.modifiedAt > time ? view.modifiedAt : time };
}

export async function openSectionViews(db: Db): Promise<SectionViews> {
  const collection = await openReadModel<Stored<SectionView>>(db, "sections", [{ key: { "section.projectId": 1 } }]);
  const fromCatalog = foldProjection<"catalog", SectionView>({
    source: "catalog",
    collection,
    keyOf: (event) => ("contentId" in event ? event.contentId : undefined),
    evolve: (view, event, { time }) => ({
      ...touched(view, time),
      section: sectionOf(event),
      createdAt: view?.createdAt ?? time,
    }),
  });
  const fromTagging = foldProjection<"tagging", SectionView>({
    source: "tagging",
    collection,
    keyOf: (event) => ("kind" in event && event.kind !== "compound" ? event.contentId : undefined),
    evolve: (view, event, { time }) => ({ ...touched(view, time), tags: evolveTags(view?.tags ?? [], event) }),
  });
  return { collection, projections: [fromCatalog, fromTagging] };
}

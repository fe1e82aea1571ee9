import { compoundOfStream } from "@retort/contracts";
import { foldProjection, openReadModel, type Projection } from "@retort/event-store";
import { Binary, type Db, type IndexDescription } from "mongodb";
import type { Structures } from "../structures/structures.js";
import {
  type CompoundDocument,
  type CompoundView,
  type CompoundViews,
  type Derived,
  evolveView,
  evolveViewTags,
  touched,
} from "./view.js";

const INDEXES: IndexDescription[] = [
  { key: { projectId: 1, audience: 1, ordinal: 1 } },
  ...[
    "ordinal",
    "seen.compound",
    "idKeys",
    "externalKey",
    "parentId",
    "statusId",
    "authorId",
    "assigneeId",
    "createdAt",
    "modifiedAt",
    "tagKeys",
    "derived.duplicateKey",
    "derived.properties.InChIKey",
  ].map((field) => ({ key: { [field]: 1 } })),
  ...["data.name", "seen.tagging"].map((field) => ({ key: { [field]: 1 }, sparse: true })),
];

/** A structure that was accepted once and that today's RDKit refuses is kept, without what cannot be worked out. */
const UNDERIVED: Derived = { smiles: null, properties: {}, duplicateKey: null, entry: null };

export function openCompoundViews(db: Db): Promise<CompoundViews> {
  return openReadModel<CompoundDocument>(db, "compounds", INDEXES);
}

/** Works out what follows from the structure, for the views that lack it. */
export async function withDerived<View extends CompoundView>(
  views: View[],
  structures: Pick<Structures, "rederive">,
): Promise<View[]> {
  const stale = views.filter((view) => !view.deleted && view.derived === null);
  const outcomes = await structures.rederive(stale.map(({ source }) => source));
  const derived = new Map<CompoundView, Derived>();
  stale.forEach((view, index) => {
    const outcome = outcomes[index];
    if (!outcome?.ok) return void derived.set(view, UNDERIVED);
    const { indexEntry, ...rest } = outcome.value;
    derived.set(view, { ...rest, entry: new Binary(indexEntry) });
  });
  return views.map((view) => ({ ...view, derived: derived.get(view) ?? view.derived }));
}

export function compoundProjections(collection: CompoundViews, structures: Pick<Structures, "rederive">): Projection[] {
  return [
    foldProjection<"compound", CompoundView>({
      source: "compound",
      collection,
      keyOf: (_event, { stream }) => compoundOfStream(stream),
      evolve: evolveView,
      derive: (views) => withDerived(views, structures),
    }),
    foldProjection<"tagging", CompoundView>({
      source: "tagging",
      collection,
      keyOf: (event) => ("kind" in event && event.kind === "compound" ? event.contentId : undefined),
      evolve: evolveViewTags,
    }),
    foldProjection<"attachment", CompoundView>({
      source: "attachment",
      collection,
      keyOf: (event) => event.contentId,
      evolve: (view, _event, { time }) => touched(view, time),
    }),
  ];
}

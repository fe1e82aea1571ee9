import type { CalculatedFields } from "@retort/chem";
import { type Commit, type CommitOf, type CompoundEvent, evolveTags, fold, type TaggingEvent } from "@retort/contracts";
import type { Stored } from "@retort/event-store";
import type { Binary, Collection } from "mongodb";
import { type Compound, evolve, NO_COMPOUND } from "./state.js";

export const SHARED = 0;
const NOBODY = -1;

/** What follows from the structure. It is not in the events, so a rebuild works it out again with the RDKit of the day. */
export interface Derived {
  smiles: string | null;
  properties: Partial<CalculatedFields>;
  duplicateKey: string | null;
  entry: Binary | null;
}

/** When a change was made, and by which user. */
export interface Edit {
  at: Date;
  by: number | null;
}

export function editOf({ time, actor }: Pick<Commit, "time" | "actor">): Edit {
  return { at: time, by: actor?.userId ?? null };
}

export interface CompoundView extends Compound {
  /** The position of its first commit: the order of creation. 0 while tags have come ahead of it. */
  ordinal: number;
  version: number;
  /** The position of the commit that set the structure. */
  structureAt: number;
  /** `SHARED`, or the author of a private compound, or `NOBODY`. One comparison then applies the rule. */
  audience: number;
  createdAt: Date;
  modifiedAt: Date;
  /** The last change in its own stream, leaving out those made while it was private. */
  edit?: Edit;
  tagEdit?: Edit;
  everPrivate?: true;
  idKeys: string[];
  externalKey: string | null;
  tags: readonly string[];
  tagKeys: string[];
  /** Null from a change of structure until it has been worked out, which is before the document is stored. */
  derived: Derived | null;
}

export type CompoundDocument = Stored<CompoundView>;
export type CompoundViews = Collection<CompoundDocument>;

export const NO_VIEW: CompoundView = {
  ...NO_COMPOUND,
  ordinal: 0,
  version: 0,
  structureAt: 0,
  audience: NOBODY,
  createdAt: new Date(0),
  modifiedAt: new Date(0),
  idKeys: [],
  externalKey: null,
  tags: [],
  tagKeys: [],
  derived: null,
};

export function touched(view: CompoundView | undefined, time: Date): CompoundView {
  if (view) return view.modifiedAt >= time ? view : { ...view, modifiedAt: time };
  return { ...NO_VIEW, createdAt: time, modifiedAt: time };
}

export function evolveView(
  before: CompoundView | undefined,
  event: CompoundEvent,
  commit: Pick<CommitOf<"compound">, "position" | "version" | "time" | "actor">,
): CompoundView {
  const { position, version, time } = commit;
  const view = { ...evolve(touched(before, time), event, commit), version };
  if (event.type === "CompoundCreated") Object.assign(view, { ordinal: position, createdAt: time });
  if (view.source !== before?.source) Object.assign(view, { structureAt: position, derived: null });
  view.idKeys = view.knownIds.map(fold);
  view.externalKey = view.externalId && fold(view.externalId);
  view.audience = view.deleted ? NOBODY : view.private ? view.authorId : SHARED;
  if (view.audience === SHARED || before?.audience === SHARED) view.edit = editOf(commit);
  if (view.private) view.everPrivate = true;
  return view;
}

export function evolveViewTags(
  before: CompoundView | undefined,
  event: TaggingEvent,
  commit: Pick<Commit, "time" | "actor">,
): CompoundView {
  const tags = evolveTags(before?.tags ?? [], event);
  return { ...touched(before, commit.time), tags, tagKeys: tags.map(fold), tagEdit: editOf(commit) };
}

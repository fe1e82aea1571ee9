import { canReadCompound, canWriteProject, type Guarded, requireWriteAccess } from "@retort/access";
import { type Caller, type CompoundEvent, fold, isContentId, quote, Refusal } from "@retort/contracts";

export interface CompoundIds {
  virtualId: string;
  substanceId: string | null;
  /** Every virtual and substance ID that it has had, the present ones included, oldest first. */
  knownIds: string[];
}

export function currentId({ substanceId, virtualId }: CompoundIds): string {
  return substanceId ?? virtualId;
}

export function previousIds(ids: CompoundIds): string[] {
  return ids.knownIds.filter((id) => id !== currentId(ids));
}

/** What the access rules and `:id` need to know of a compound. */
export interface Locator extends Guarded, CompoundIds {
  parentId: string | null;
  deleted: boolean;
}

function withId(knownIds: string[], id: string | null): string[] {
  return id === null || knownIds.includes(id) ? knownIds : [...knownIds, id];
}

export function newLocator(event: Extract<CompoundEvent, { type: "CompoundCreated" }>): Locator {
  const { projectId, authorId, parentId, virtualId, substanceId } = event;
  const knownIds = withId([virtualId], substanceId);
  return { projectId, authorId, private: event.private, parentId, virtualId, substanceId, knownIds, deleted: false };
}

export function evolveLocator<State extends Locator>(state: State, event: CompoundEvent): State {
  switch (event.type) {
    case "CompoundMoved":
      return { ...state, parentId: event.parentId };
    case "AuthorChanged":
      return { ...state, authorId: event.authorId };
    case "VisibilityChanged":
      return { ...state, private: event.private };
    case "VirtualIdChanged":
      return { ...state, virtualId: event.virtualId, knownIds: withId(state.knownIds, event.virtualId) };
    case "SubstanceIdChanged":
      return { ...state, substanceId: event.substanceId, knownIds: withId(state.knownIds, event.substanceId) };
    case "CompoundDeleted":
      return { ...state, deleted: true };
    default:
      return state;
  }
}

/** The query for every record that an ID could mean. Documents keep their folded `knownIds` as `idKeys`. */
export function idFilter(id: string): { idKeys: string } | { $or: [{ _id: string }, { idKeys: string }] } {
  return isContentId(id) ? { $or: [{ _id: fold(id) }, { idKeys: fold(id) }] } : { idKeys: fold(id) };
}

export function compoundNotFound(id: string): Refusal {
  return new Refusal(
    "NOT_FOUND",
    `There is no compound ${quote(id)}. Give a content ID, a virtual ID or a substance ID.`,
  );
}

export type NonEmpty<Item> = [Item, ...Item[]];

/**
 * The records that an ID means to this caller; several when they share a substance ID. An ID that has since passed to
 * another record means that one, so that its data never lands on the record that had it by mistake.
 */
export function meantBy<Found extends Locator & { _id: string }>(
  id: string,
  caller: Caller,
  found: Found[],
  notFound = compoundNotFound,
): NonEmpty<Found> {
  const key = fold(id);
  const visible = found.filter((compound) => !compound.deleted && canReadCompound(caller, compound));
  const [first, ...others] =
    [
      visible.filter(({ _id }) => _id === key),
      visible.filter(({ virtualId, substanceId }) => fold(virtualId) === key || fold(substanceId ?? "") === key),
    ].find((matches) => matches.length > 0) ?? visible;
  if (!first) throw notFound(id);
  return [first, ...others];
}

export function writableAmong<Found extends Guarded>(caller: Caller, compounds: NonEmpty<Found>): NonEmpty<Found> {
  const [first = compounds[0], ...others] = compounds.filter(({ projectId }) => canWriteProject(caller, projectId));
  requireWriteAccess(caller, first.projectId);
  return [first, ...others];
}

/** For a change that makes sense for one record only. */
export function theOnly<Found extends { _id: string }>(id: string, compounds: NonEmpty<Found>): Found {
  if (compounds.length === 1) return compounds[0];
  const contentIds = compounds.slice(0, 20).map(({ _id }) => _id);
  throw new Refusal(
    "AMBIGUOUS_ID",
    `${quote(id)} names ${compounds.length} records. Use a content ID: ${contentIds.join(", ")}.`,
  );
}

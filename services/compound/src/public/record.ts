// What analysts are told, and when. Nothing here does I/O.
import { isDeepStrictEqual } from "node:util";
import type { NamedValue, PublicRecord } from "@retort/contracts";
import { currentId, previousIds } from "@retort/copies";
import { type Names, placeOf } from "../compounds/names.js";
import { type CompoundDocument, type Edit, SHARED } from "../compounds/view.js";

type Envelope = "event_type" | "event_id" | "sequence" | "occurred_at" | "username" | "changed";
type State = Omit<PublicRecord, Envelope>;

export const REMOVED = "CompoundRemoved";
const RENAMED = "NamesChanged";

/** A change of several kinds at once is a `CompoundChanged`. A column that is not listed follows from the structure. */
const KINDS: Partial<Record<keyof State, string>> = {
  id: "IdChanged",
  previous_ids: "IdChanged",
  project_key: RENAMED,
  hypothesis_title: "CompoundMoved",
  designset_title: "CompoundMoved",
  status: "StatusChanged",
  author_username: "AuthorChanged",
  assignee_username: "AssigneeChanged",
  tags: "TagsChanged",
  data: "DataChanged",
  fields: "FieldsChanged",
};

const NOTHING: Omit<State, "content_id" | "id" | "project_id" | "project_key"> = {
  ...{ previous_ids: [], external_id: null, source_system: null, hypothesis_title: null, designset_title: null },
  ...{ status: null, author_username: null, assignee_username: null, smiles: null, cxsmiles: null, inchikey: null },
  ...{ tags: [], mass: null, exact_mass: null, formula: null, clogp: null, tpsa: null, h_bond_donors: null },
  ...{ h_bond_acceptors: null, rotatable_bonds: null, fsp3: null, heavy_atoms: null, aromatic_rings: null },
  ...{ data: {}, fields: {} },
};

/** Whether the structure has a meaning that its InChIKey, and so its plain SMILES, leaves out. */
export function needsCxsmiles({ audience, derived }: CompoundDocument): boolean {
  return audience === SHARED && !!derived?.duplicateKey && derived.duplicateKey !== derived.properties.InChIKey;
}

function byName(values: NamedValue[]): State["data"] {
  return Object.fromEntries(values.map(({ name, value }) => [name, value])) as State["data"];
}

function stateOf(view: CompoundDocument, { catalog, users }: Names, cxsmiles: string | null): State {
  const { hypothesis, designSet } = placeOf(catalog, view.parentId);
  const properties = view.derived?.properties ?? {};
  return {
    content_id: view._id,
    id: currentId(view),
    previous_ids: previousIds(view),
    external_id: view.externalId,
    source_system: view.sourceSystem,
    project_id: view.projectId,
    project_key: catalog.projects.get(view.projectId)?.key ?? null,
    hypothesis_title: hypothesis?.title ?? null,
    designset_title: designSet?.title ?? null,
    status: catalog.statuses.get(view.statusId)?.label ?? null,
    author_username: users.byId.get(view.authorId)?.username ?? null,
    assignee_username: users.byId.get(view.assigneeId ?? 0)?.username ?? null,
    smiles: view.derived?.smiles ?? null,
    cxsmiles,
    inchikey: properties.InChIKey ?? null,
    tags: [...view.tags],
    mass: properties.Mass ?? null,
    exact_mass: properties["Exact mass"] ?? null,
    formula: properties.Formula ?? null,
    clogp: properties.cLogP ?? null,
    tpsa: properties.TPSA ?? null,
    h_bond_donors: properties["H-bond donors"] ?? null,
    h_bond_acceptors: properties["H-bond acceptors"] ?? null,
    rotatable_bonds: properties["Rotatable bonds"] ?? null,
    fsp3: properties.FSP3 ?? null,
    heavy_atoms: properties["Heavy atoms"] ?? null,
    aromatic_rings: properties["Aromatic rings"] ?? null,
    data: byName(view.data),
    fields: byName(view.fields),
  };
}

function differences(before: PublicRecord, after: State): (keyof State)[] {
  // As the stored record has it, where a minus zero is a zero.
  const stored = JSON.parse(JSON.stringify(after)) as State;
  return (Object.keys(stored) as (keyof State)[]).filter((key) => !isDeepStrictEqual(before[key], stored[key]));
}

interface Occasion {
  names: Names;
  eventId: string;
  cxsmiles: string | null;
  /** Given when the compound is looked at because something that it refers to got another name. */
  renaming?: Edit;
}

/** The record that must follow `last` for the compound to be told as it is now, if any must. */
export function nextRecord(
  last: PublicRecord | undefined,
  view: CompoundDocument,
  { names, eventId, cxsmiles, renaming }: Occasion,
): PublicRecord | undefined {
  const own = view.edit ?? { at: view.modifiedAt, by: null };
  const latest = view.tagEdit && view.tagEdit.at > own.at ? view.tagEdit : own;
  const record = (type: string, { at, by }: Edit, state: State, changed: string[] = []): PublicRecord => ({
    event_type: type,
    event_id: eventId,
    sequence: (last?.sequence ?? 0) + 1,
    occurred_at: at.toISOString(),
    username: names.users.byId.get(by ?? 0)?.username ?? null,
    changed,
    ...state,
  });

  const known = last?.event_type === REMOVED ? undefined : last;
  if (view.audience !== SHARED) {
    if (!known) return undefined;
    // From the last record, not from the compound: it may have got another ID since it became private.
    const { content_id, id, project_id, project_key } = known;
    return record(REMOVED, own, { content_id, id, project_id, project_key, ...NOTHING });
  }

  const state = stateOf(view, names, cxsmiles);
  if (!known) return record(last || view.everPrivate ? "CompoundShared" : "CompoundCreated", latest, state);
  const changed = differences(known, state);
  if (changed.length === 0) return undefined;
  if (renaming && changed.every((column) => /_(title|username|key)$|^status$/.test(column)))
    return record(RENAMED, renaming, state, changed);
  const [kind = "", ...more] = new Set(changed.map((column) => KINDS[column] ?? "StructureChanged"));
  return record(
    more.length > 0 ? "CompoundChanged" : kind,
    kind === KINDS.tags ? (view.tagEdit ?? own) : latest,
    state,
    changed,
  );
}

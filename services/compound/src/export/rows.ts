import type { CALCULATED_FIELDS } from "@retort/chem";
import type { Value } from "@retort/contracts";
import { currentId, previousIds } from "@retort/copies";
import { type Names, placeOf } from "../compounds/names.js";
import type { CompoundDocument } from "../compounds/view.js";
import { columnKeys } from "./column-keys.js";

export type FixedValues = Record<string, Value | readonly string[]>;

/** The part of an export row that every compound has, without the structure. */
export function fixedValues(view: CompoundDocument, { catalog, users }: Names): FixedValues {
  const project = catalog.projects.get(view.projectId);
  const { hypothesis, designSet } = placeOf(catalog, view.parentId);
  const author = users.byId.get(view.authorId);
  const assignee = users.byId.get(view.assigneeId ?? 0);
  const properties = view.derived?.properties ?? {};
  // One literal, so that every row has the same shape and is quick to build and to write.
  return {
    id: currentId(view),
    content_id: view._id,
    private: view.private,
    project_label: project?.label ?? null,
    project_key: project?.key ?? null,
    project_id: view.projectId,
    designset_content_id: designSet?.contentId ?? null,
    designset_title: designSet?.title ?? null,
    hypothesis_content_id: hypothesis?.contentId ?? null,
    hypothesis_title: hypothesis?.title ?? null,
    author: author?.displayName ?? null,
    author_username: author?.username ?? null,
    assignee: assignee?.displayName ?? null,
    assignee_username: assignee?.username ?? null,
    create_date: view.createdAt.toISOString(),
    modify_date: view.modifiedAt.toISOString(),
    status: catalog.statuses.get(view.statusId)?.label ?? null,
    virtual_id: view.virtualId,
    substance_id: view.substanceId,
    previous_ids: previousIds(view),
    external_id: view.externalId,
    source_system: view.sourceSystem,
    tags: view.tags,
    Mass: properties.Mass ?? null,
    "Exact mass": properties["Exact mass"] ?? null,
    Formula: properties.Formula ?? null,
    cLogP: properties.cLogP ?? null,
    TPSA: properties.TPSA ?? null,
    "H-bond donors": properties["H-bond donors"] ?? null,
    "H-bond acceptors": properties["H-bond acceptors"] ?? null,
    "Rotatable bonds": properties["Rotatable bonds"] ?? null,
    FSP3: properties.FSP3 ?? null,
    "Heavy atoms": properties["Heavy atoms"] ?? null,
    "Aromatic rings": properties["Aromatic rings"] ?? null,
    InChIKey: properties.InChIKey ?? null,
  } satisfies FixedValues & Record<(typeof CALCULATED_FIELDS)[number], Value>;
}

/** `source` is the JSON members that the renderer gave, or empty to leave the structure out. */
export type RowWriter = (view: CompoundDocument, source: string, extra?: object) => string;

/** Rows are written as text, not built as objects: users name the keys, and `__proto__` is a valid name. */
export function rowWriter(names: Names, only?: readonly string[]): RowWriter {
  const keys = columnKeys(names.catalog);
  const wanted = only && new Set(["content_id", ...only]);
  const fixedWanted = wanted && [...wanted].filter((key) => key !== "__proto__");
  const member = (key: string, value: unknown): string =>
    wanted && !wanted.has(key) ? "" : `,${JSON.stringify(key)}:${JSON.stringify(value)}`;

  return (view, source, extra) => {
    let text = JSON.stringify(fixedValues(view, names), fixedWanted).slice(0, -1);
    if (source) text += `,${source}`;
    for (const [key, value] of extra ? Object.entries(extra) : []) text += member(key, value);
    for (const [name, key] of keys.fields)
      text += member(key, view.fields.find((field) => field.name === name)?.value ?? null);
    const dataKeys = keys.data(view.data.map(({ name }) => name));
    view.data.forEach(({ name, value }, index) => (text += member(dataKeys[index] ?? name, value)));
    return `${text}}`;
  };
}

export function writePublicRow(view: CompoundDocument, source: string): string {
  const id = currentId(view);
  const url = `/compounds/find/${encodeURIComponent(id)}`;
  return `${JSON.stringify({ content_id: view._id, currentId: id, previousIds: previousIds(view), url }).slice(0, -1)},${source}}`;
}

import { readScope } from "@retort/access";
import { type Caller, type ExportFilters, fold, parseIsoDate } from "@retort/contracts";
import type { Section } from "@retort/copies";
import type { Filter } from "mongodb";
import type { Names } from "../compounds/names.js";
import type { CompoundDocument } from "../compounds/view.js";
import type { Scope } from "./scope.js";

export type Condition = Filter<CompoundDocument>;
type Span = NonNullable<ExportFilters["create_date"]>;

const DAY_MS = 24 * 60 * 60 * 1000;
const DAYS: Partial<Record<Span, number>> = { "1d": 1, "1w": 7 };
const MONTHS: Partial<Record<Span, number>> = { "1m": 1, "3m": 3, "1y": 12, "10y": 120 };

/** A month before 31 March is the last day of February, not 3 March. */
export function spanStart(span: Span, now: Date): Date {
  const start = new Date(now.getTime() - (DAYS[span] ?? 0) * DAY_MS);
  const day = start.getUTCDate();
  start.setUTCMonth(start.getUTCMonth() - (MONTHS[span] ?? 0));
  if (start.getUTCDate() !== day) start.setUTCDate(0);
  return start;
}

function dateCondition(field: string, now: Date, span?: Span, after?: string, before?: string): Condition | undefined {
  if (span) return { [field]: { $gte: spanStart(span, now) } };
  if (!after && !before) return undefined;
  return { [field]: { ...(after && { $gt: parseIsoDate(after) }), ...(before && { $lt: parseIsoDate(before) }) } };
}

/** Whether a text is one of a filter's values; true for any text when the filter is absent. */
function among(values: readonly string[] | undefined): (text: string) => boolean {
  const keys = values && new Set(values.map(fold));
  return (text) => keys?.has(fold(text)) ?? true;
}

export function scopeOf(caller: Caller, filters: ExportFilters, { catalog }: Names): Scope {
  const scope = { ...readScope(caller), visibility: filters.visibility };
  if (!(filters.project_id ?? filters.project_key ?? filters.project_label)) return scope;
  const [hasKey, hasLabel] = [among(filters.project_key), among(filters.project_label)];
  const projects = [...catalog.projects.values()]
    .filter(({ key, label }) => hasKey(key) && hasLabel(label))
    .map(({ projectId }) => projectId)
    .filter((projectId) => [filters.project_id, scope.projects].every((ids) => ids?.includes(projectId) ?? true));
  return { ...scope, projects };
}

function placeCondition(filters: ExportFilters, { catalog: { sections } }: Names): Condition | undefined {
  const byDesignSet = filters.designset ?? filters.designset_content_ids;
  if (!(byDesignSet ?? filters.hypothesis ?? filters.hypothesis_content_ids)) return undefined;
  const matcher = (ids?: string[], titles?: string[]): ((section: Section | undefined) => boolean) => {
    const [hasId, hasTitle] = [among(ids), among(titles)];
    return (section) => section !== undefined && hasId(section.contentId) && hasTitle(section.title);
  };
  const isHypothesis = matcher(filters.hypothesis_content_ids, filters.hypothesis);
  const isDesignSet = matcher(filters.designset_content_ids, filters.designset);
  const parents = [...sections.values()].filter((section) =>
    section.hypothesisId === null
      ? !byDesignSet && isHypothesis(section)
      : isDesignSet(section) && isHypothesis(sections.get(section.hypothesisId)),
  );
  return { parentId: { $in: parents.map(({ contentId }) => contentId) } };
}

function personCondition(
  field: string,
  { users }: Names,
  displayNames?: string[],
  usernames?: string[],
): Condition | undefined {
  if (!displayNames && !usernames) return undefined;
  const [hasName, hasUsername] = [among(displayNames), among(usernames)];
  const people = users.all.filter(({ displayName, username }) => hasName(displayName) && hasUsername(username));
  return { [field]: { $in: people.map(({ userId }) => userId) } };
}

function statusCondition(labels: string[] | undefined, { catalog }: Names): Condition | undefined {
  if (!labels) return undefined;
  const hasLabel = among(labels);
  return {
    statusId: {
      $in: [...catalog.statuses.values()].filter(({ label }) => hasLabel(label)).map(({ statusId }) => statusId),
    },
  };
}

/** The filters that MongoDB applies, besides the scope. Users' values appear in them only as values of `$in`. */
export function conditionsOf(filters: ExportFilters, names: Names, now: Date): Condition[] {
  return [
    filters.registration_ids && { idKeys: { $in: filters.registration_ids.map(fold) } },
    filters.external_ids && { externalKey: { $in: filters.external_ids.map(fold) } },
    filters.tags && { tagKeys: { $in: filters.tags.map(fold) } },
    placeCondition(filters, names),
    statusCondition(filters.status, names),
    personCondition("authorId", names, filters.author, filters.author_username),
    personCondition("assigneeId", names, filters.assignee, filters.assignee_username),
    dateCondition("createdAt", now, filters.create_date, filters.create_date_after, filters.create_date_before),
    dateCondition("modifiedAt", now, filters.modify_date, filters.modify_date_after, filters.modify_date_before),
  ].filter((condition) => condition !== undefined);
}

import { useSearchParams } from "react-router";
import type { Filters } from "../api/client.js";

export const VIEWS = ["grid", "table", "board", "plot"] as const;
export type Changes = Record<string, string | string[] | undefined>;

/** The address is the whole state of the page. Its filters have the names of export's parameters. */
export interface Address {
  parameters: URLSearchParams;
  filters: Filters;
  projectId: number | undefined;
  view: (typeof VIEWS)[number];
  /** The query to mark in pictures. */
  highlight: string | undefined;
  linkTo: (changes: Changes) => string;
  change: (changes: Changes) => void;
}

export const NO_SEARCH: Changes = {
  structure: undefined,
  searchType: undefined,
  threshold: undefined,
  registration_ids: undefined,
  external_ids: undefined,
};

function readFilters(parameters: URLSearchParams): Filters {
  const one = (name: string): string | undefined => parameters.get(name) || undefined;
  const list = (name: string): string[] | undefined => (one(name) ? parameters.getAll(name) : undefined);
  const structure = one("structure");
  const searchType = structure ? ((one("searchType") ?? "sss") as Filters["searchType"]) : undefined;
  const bySimilarity = searchType === "sim";
  const sort = one("sort");
  return {
    project_id: list("project_id")?.map(Number),
    hypothesis_content_ids: list("hypothesis_content_ids"),
    designset_content_ids: list("designset_content_ids"),
    registration_ids: list("registration_ids"),
    external_ids: list("external_ids"),
    status: list("status"),
    assignee_username: list("assignee_username"),
    tags: list("tags"),
    where: list("where"),
    structure,
    searchType,
    threshold: bySimilarity && one("threshold") ? Number(one("threshold")) : undefined,
    sort: bySimilarity ? (sort ?? "-similarity") : /^-?similarity$/.test(sort ?? "") ? undefined : sort,
  };
}

export function searchedIds({ registration_ids, external_ids }: Filters): string[] | undefined {
  return registration_ids ?? external_ids;
}

function changed(parameters: URLSearchParams, changes: Changes): URLSearchParams {
  const next = new URLSearchParams(parameters);
  for (const [name, values] of Object.entries(changes)) {
    next.delete(name);
    for (const value of new Set([values ?? []].flat())) if (value !== "") next.append(name, value);
  }
  return next;
}

export function downloadAddress(filters: Filters, extension: string): string {
  const values = Object.entries<unknown>(filters).map(
    ([name, value]) => [name, [value ?? []].flat().map(String)] as const,
  );
  return `/api/compounds/export.${extension}?${changed(new URLSearchParams(), Object.fromEntries(values)).toString()}`;
}

export function useAddress(): Address {
  const [parameters, setParameters] = useSearchParams();
  const filters = readFilters(parameters);
  return {
    parameters,
    filters,
    projectId: filters.project_id?.[0],
    view: VIEWS.find((view) => view === parameters.get("view")) ?? "grid",
    highlight: filters.searchType === "sss" ? filters.structure : undefined,
    linkTo: (changes) => `/compounds?${changed(parameters, changes).toString()}`,
    // The router's copy of the address lags while a page renders, and two quick changes must both count.
    change: (changes) => setParameters(changed(new URLSearchParams(location.search), changes)),
  };
}

import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { api, body, type BodyOf, type Compound, type Filters, type Schemas, type Value } from "./client.js";

/** A compound with the ETag that an edit must quote. */
export interface Versioned {
  compound: Compound;
  etag: string;
}

const LARGEST_PAGE = 100_000;

export function compoundPath(id: string): string {
  return `/compounds/find/${encodeURIComponent(id)}`;
}

/** A caller that gives `columns` must read no others. */
export function exportPage(
  query: BodyOf<"exportCompoundsByPost">,
  signal?: AbortSignal,
): Promise<Schemas["ExportPage"]> {
  const answer = api.POST("/api/compounds/export", { body: { format: "smiles", ...query }, signal });
  return body(answer) as Promise<Schemas["ExportPage"]>;
}

/** Every match, with only the given columns. */
export async function exportAll(filters: Filters, columns: string[], signal?: AbortSignal): Promise<Compound[]> {
  const pages: Compound[][] = [];
  let cursor: string | undefined;
  do {
    const page = await exportPage({ ...filters, columns, cursor, limit: LARGEST_PAGE }, signal);
    pages.push(page.compounds);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return pages.flat();
}

export async function readCompound(id: string, format = "cxsmiles:u"): Promise<Versioned> {
  const answer = api.GET("/api/compounds/{id}", { params: { path: { id }, query: { format } } });
  return { compound: await body(answer), etag: (await answer).response.headers.get("etag") ?? "" };
}

function target(id: string, etag?: string): { path: { id: string }; header: { "If-Match"?: string } } {
  return { path: { id }, header: { "If-Match": etag } };
}

export function changeCompound(id: string, changes: BodyOf<"changeCompound">, etag?: string): Promise<unknown> {
  return api.PATCH("/api/compounds/{id}", {
    params: { ...target(id, etag), query: { format: "smiles" } },
    body: changes,
  });
}

export function deleteCompound(id: string, etag: string): Promise<unknown> {
  return api.DELETE("/api/compounds/{id}", { params: target(id, etag) });
}

export function recordData(id: string, column: string, value: Value, etag?: string): Promise<unknown> {
  return api.POST("/api/compounds/{id}/data", { params: target(id, etag), body: { column, value } });
}

export function setField(id: string, name: string, value: Value, etag?: string): Promise<unknown> {
  return api.POST("/api/compounds/{id}/additionalfield", { params: target(id, etag), body: { name, value } });
}

export function addTag(id: string, tag: string): Promise<unknown> {
  return api.POST("/api/tags/{id}", { params: { path: { id } }, body: { command: "Add", tags: [tag] } });
}

export function removeTag(id: string, tag: string): Promise<unknown> {
  return api.DELETE("/api/tags/{id}", { params: { path: { id }, query: { tag: [tag] } } });
}

export function useColumns(query: Omit<Filters, "sort">): UseQueryResult<Schemas["Column"][]> {
  return useQuery({
    queryKey: ["columns", query],
    queryFn: () => body(api.GET("/api/compounds/columns", { params: { query } })),
  });
}

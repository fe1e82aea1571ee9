import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { createContext, use } from "react";
import { api, body, type Schemas, setCsrfToken } from "./client.js";

export interface Catalog {
  projects: Schemas["Project"][];
  hypotheses: Schemas["Hypothesis"][];
  designSets: Schemas["DesignSet"][];
  statuses: Schemas["Status"][];
  fields: Schemas["Field"][];
}

/** What every page behind the sign-in can count on. */
export interface Hub extends Catalog {
  user: Schemas["Session"];
  isAdmin: boolean;
  mayWrite: (projectId: number) => boolean;
}

export const HubContext = createContext<Hub | null>(null);

export function useHub(): Hub {
  const hub = use(HubContext);
  if (!hub) throw new Error("This page needs a signed-in user.");
  return hub;
}

export function useSession(): UseQueryResult<{ session: Schemas["Session"] | null; domains: string[] }> {
  return useQuery({
    queryKey: ["session"],
    async queryFn() {
      const answer = await body(api.GET("/auth/session"));
      setCsrfToken(answer.session?.csrf_token ?? "");
      return answer;
    },
  });
}

/** "Round 2" before "Round 10", and in places that stay put while people work. */
function byTitle<Section extends { title: string }>(sections: Section[]): Section[] {
  return sections.toSorted((a, b) => a.title.localeCompare(b.title, undefined, { numeric: true }));
}

async function readCatalog(): Promise<Catalog> {
  const [projects, hypotheses, designSets, statuses, fields] = await Promise.all([
    body(api.GET("/api/projects")),
    body(api.GET("/api/hypotheses")),
    body(api.GET("/api/designsets")),
    body(api.GET("/api/statuses")),
    body(api.GET("/api/fields")),
  ]);
  return { projects, hypotheses: byTitle(hypotheses), designSets: byTitle(designSets), statuses, fields };
}

export function useCatalog(userId: number): UseQueryResult<Catalog> {
  return useQuery({ queryKey: ["catalog", userId], queryFn: readCatalog });
}

export function useMembers(project_id: number | undefined): UseQueryResult<Schemas["Member"][]> {
  return useQuery({
    queryKey: ["members", project_id],
    queryFn:
      project_id === undefined
        ? skipToken
        : () => body(api.GET("/api/projects/{project_id}/members", { params: { path: { project_id } } })),
  });
}

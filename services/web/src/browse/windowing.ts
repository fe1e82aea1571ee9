import { useQueries, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type RefCallback, useCallback, useEffect, useState } from "react";
import type { Compound, Filters, Schemas } from "../api/client.js";
import { exportPage } from "../api/compounds.js";

const PAGE = 100;
/** Pages that are only scrolled past are not asked for. */
const SETTLE_MS = 60;

interface Viewport {
  attach: RefCallback<HTMLElement>;
  width: number;
  height: number;
  top: number;
}

/** Coming back from a compound finds the list where it was left. */
const scrolledTo = new Map<string, number>();

export function useViewport(name: string): Viewport {
  const [box, setBox] = useState({ width: 0, height: 0, top: 0 });
  const attach = useCallback(
    (element: HTMLElement | null) => {
      if (!element) return;
      const measure = (): void =>
        setBox({ width: element.clientWidth, height: element.clientHeight, top: element.scrollTop });
      const remember = (): void => {
        scrolledTo.set(name, element.scrollTop);
        measure();
      };
      const observer = new ResizeObserver(measure);
      observer.observe(element);
      element.addEventListener("scroll", remember, { passive: true });
      measure();
      const restoring = requestAnimationFrame(() => element.scrollTo({ top: scrolledTo.get(name) ?? 0 }));
      return () => {
        cancelAnimationFrame(restoring);
        observer.disconnect();
        element.removeEventListener("scroll", remember);
      };
    },
    [name],
  );
  return { attach, ...box };
}

function pageQuery(
  filters: Filters,
  page: number,
): { queryKey: unknown[]; queryFn: (context: { signal: AbortSignal }) => Promise<Schemas["ExportPage"]> } {
  return {
    queryKey: ["page", filters, page],
    queryFn: ({ signal }) => exportPage({ ...filters, offset: page * PAGE, limit: PAGE }, signal),
  };
}

export function useFirstPage(filters: Filters): UseQueryResult<Schemas["ExportPage"]> {
  return useQuery(pageQuery(filters, 0));
}

interface Rows {
  at: (place: number) => Compound | undefined;
  failed: UseQueryResult | undefined;
}

export function useRows(filters: Filters, places: number[]): Rows {
  const pages = [...new Set(places.map((place) => Math.floor(place / PAGE)))];
  const wanted = pages.join();
  const [settled, setSettled] = useState(wanted);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(wanted), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [wanted]);
  const results = useQueries({
    queries: pages.map((page) => ({ ...pageQuery(filters, page), enabled: settled === wanted })),
  });
  return {
    at: (place) => results[pages.indexOf(Math.floor(place / PAGE))]?.data?.compounds[place % PAGE],
    failed: results.find(({ isError }) => isError),
  };
}

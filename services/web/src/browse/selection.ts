import { useMutation } from "@tanstack/react-query";
import { useRef, useState } from "react";
import type { Compound, Filters } from "../api/client.js";
import { exportAll, exportPage } from "../api/compounds.js";

export const PICKED_COLUMNS = ["id", "project_id"];
export type Picked = Pick<Compound, "content_id" | "id" | "project_id">;

export interface Selection {
  picked: ReadonlyMap<string, Picked>;
  /** With `extend`, picks everything from the compound toggled last to this one. */
  toggle: (compound: Picked, place?: number, extend?: boolean) => void;
  replace: (compounds: Picked[]) => void;
  pickAll: () => void;
  busy: boolean;
  error: Error | null;
}

const NOTHING: Selection["picked"] = new Map();

/** A selection lasts while the filters do, so that nothing out of sight is changed by mistake. */
export function useSelection(filters: Filters): Selection {
  const scope = JSON.stringify({ ...filters, sort: undefined });
  const [state, setState] = useState({ scope, picked: NOTHING });
  if (state.scope !== scope) setState({ scope, picked: NOTHING });
  const anchor = useRef<{ order: string; place: number }>(null);
  const byId = (compounds: Picked[]): Selection["picked"] => new Map(compounds.map((one) => [one.content_id, one]));
  const update = (next: (picked: Picked[]) => Picked[]): void =>
    setState((last) => (last.scope === scope ? { scope, picked: byId(next([...last.picked.values()])) } : last));
  const fetching = useMutation({
    async mutationFn(range?: { offset: number; limit: number }) {
      const more = range
        ? (await exportPage({ ...filters, ...range, columns: PICKED_COLUMNS })).compounds
        : await exportAll(filters, PICKED_COLUMNS);
      update((picked) => [...picked, ...more]);
    },
  });
  return {
    picked: state.picked,
    toggle(compound, place, extend) {
      const order = JSON.stringify(filters);
      const from = anchor.current?.order === order ? anchor.current.place : undefined;
      anchor.current = place === undefined ? null : { order, place };
      if (extend && from !== undefined && place !== undefined)
        fetching.mutate({ offset: Math.min(from, place), limit: Math.abs(from - place) + 1 });
      else if (state.picked.has(compound.content_id))
        update((picked) => picked.filter(({ content_id }) => content_id !== compound.content_id));
      else update((picked) => [...picked, compound]);
    },
    replace: (compounds) => update(() => compounds),
    pickAll: () => fetching.mutate(undefined),
    busy: fetching.isPending,
    error: fetching.error,
  };
}

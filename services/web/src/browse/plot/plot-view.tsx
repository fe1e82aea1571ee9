import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useMemo } from "react";
import type { Compound, Schemas } from "../../api/client.js";
import { exportAll } from "../../api/compounds.js";
import { Structure } from "../../chemistry/structure.js";
import { counted, namedData } from "../../chemistry/values.js";
import { Options } from "../../controls/form.js";
import { Empty, Loaded } from "../../controls/states.js";
import { useAddress } from "../address.js";
import { CompoundLink, Values } from "../cells.js";
import { PICKED_COLUMNS, type Selection } from "../selection.js";
import { useViewport } from "../windowing.js";
import { type Axis, axisOf, layOut } from "./points.js";
import { Scatter } from "./scatter.js";

const PICKED_SHOWN = 30;

interface Props {
  total: number;
  known: Schemas["Column"][];
  selection: Selection;
}

function useAxis(compounds: Compound[] | undefined, column: string, log: string | null): Axis {
  return useMemo(() => axisOf(compounds ?? [], column, log), [compounds, column, log]);
}

export function PlotView({ total, known, selection }: Props): ReactNode {
  const { parameters, filters, highlight, change } = useAddress();
  const numeric = known.filter((column) => column.numeric);
  const xColumn = parameters.get("x") ?? "cLogP";
  const yColumn = parameters.get("y") ?? namedData(numeric)[0] ?? "Mass";
  const rows = useQuery({
    queryKey: ["plot", filters, xColumn, yColumn],
    queryFn: ({ signal }) =>
      exportAll({ ...filters, sort: undefined }, [...PICKED_COLUMNS, "modify_date", xColumn, yColumn], signal),
    refetchOnWindowFocus: false,
    structuralSharing: false,
  });
  const x = useAxis(rows.data, xColumn, parameters.get("xlog"));
  const y = useAxis(rows.data, yColumn, parameters.get("ylog"));
  const { attach, width, height } = useViewport("plot");
  const layout = useMemo(() => layOut(rows.data ?? [], x, y, width, height), [rows.data, x, y, width, height]);
  const leftOut = (rows.data?.length ?? 0) - layout.points.length;
  const picked = rows.data?.filter(({ content_id }) => selection.picked.has(content_id)) ?? [];
  const names = [...numeric.map(({ name }) => name), ...(filters.searchType === "sim" ? ["similarity"] : [])];

  const picker = (name: "x" | "y", { column, log }: Axis): ReactNode => (
    <>
      <label className="inline">
        {name.toUpperCase()} axis
        <select value={column} onChange={({ target }) => change({ [name]: target.value, [`${name}log`]: undefined })}>
          <Options values={new Set([...names, column])} />
        </select>
      </label>
      <label className="inline">
        <input
          type="checkbox"
          aria-label={`Logarithmic ${name.toUpperCase()}`}
          checked={log}
          onChange={() => change({ [`${name}log`]: log ? "0" : "1" })}
        />
        Log
      </label>
    </>
  );

  return (
    <div className="plot">
      <div className="row">
        {picker("x", x)}
        {picker("y", y)}
        {leftOut > 0 && (
          <span className="muted">{counted(leftOut, "compound")} left out, with no number that fits the axes</span>
        )}
      </div>
      <div className="plot-area" ref={attach}>
        <Loaded query={rows} what={`Reading ${counted(total, "compound")}`}>
          {() =>
            layout.points.length > 0 ? (
              <Scatter {...{ layout, x, y, width, height, selection }} />
            ) : (
              <Empty title="Nothing to plot">
                <p>No compound has a number in both columns.</p>
              </Empty>
            )
          }
        </Loaded>
      </div>
      <section className="plot-picked" aria-label="Selected compounds">
        {picked.length === 0 && (
          <p className="muted">
            Point at a dot to see its structure. Drag over several to select them; hold Shift to add more.
          </p>
        )}
        {picked.slice(0, PICKED_SHOWN).map((compound) => (
          <div className="tile" key={compound.content_id}>
            <CompoundLink compound={compound} />
            <Structure compound={compound} width={200} height={112} highlight={highlight} />
            <Values compound={compound} columns={[xColumn, yColumn]} />
          </div>
        ))}
        {picked.length > PICKED_SHOWN && (
          <p className="muted">and {(picked.length - PICKED_SHOWN).toLocaleString("en")} more</p>
        )}
      </section>
    </div>
  );
}

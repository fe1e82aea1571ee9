import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import { Structure } from "../chemistry/structure.js";
import { columnLabel, formatColumn } from "../chemistry/values.js";
import { Problem } from "../controls/states.js";
import { useAddress } from "./address.js";
import { Cell, CompoundLink, Tick } from "./cells.js";
import type { ViewProps } from "./grid-view.js";
import { rowsInView } from "./rows-in-view.js";
import { useRows, useViewport } from "./windowing.js";

const ROW_HEIGHT = 116;
const PICTURE = { width: 220, height: 112 };
const FIXED_WIDTH = 380;
const WIDTH = { number: 72, text: 130, status: 144, letter: 7, mostForHeading: 160 };

export function TableView({ total, columns, selection, numeric }: ViewProps & { numeric: string[] }): ReactNode {
  const { filters, highlight, change } = useAddress();
  const { attach, ...viewport } = useViewport(`table ${JSON.stringify(filters)}`);
  const { places, topOf, height } = rowsInView(viewport, ROW_HEIGHT, total);
  const { at, failed } = useRows(filters, places);
  const kind = (column: string): "number" | "text" =>
    column === "similarity" || numeric.includes(column) ? "number" : "text";
  const width = (column: string): number =>
    column === "status"
      ? WIDTH.status
      : Math.max(WIDTH[kind(column)], Math.min(WIDTH.mostForHeading, (columnLabel(column).length + 5) * WIDTH.letter));
  const first = places[0] ?? 0;
  const all = selection.picked.size === total;

  function heading(column: string): ReactNode {
    const order = filters.sort === column ? "ascending" : filters.sort === `-${column}` ? "descending" : undefined;
    return (
      <th key={column} className={kind(column)} aria-sort={order} style={{ width: width(column) }}>
        {column === "tags" ? (
          "Tags"
        ) : (
          <button onClick={() => change({ sort: order === "ascending" ? `-${column}` : column })}>
            {columnLabel(column)}
            {order && (order === "ascending" ? <ArrowUp /> : <ArrowDown />)}
          </button>
        )}
      </th>
    );
  }

  return (
    <>
      <Problem error={failed?.error} retry={failed?.refetch} />
      <div className="scroller sheet" ref={attach}>
        <table
          aria-label="Compounds"
          aria-rowcount={total + 1}
          style={{ minWidth: columns.reduce((sum, column) => sum + width(column), FIXED_WIDTH) }}
        >
          <thead>
            <tr aria-rowindex={1}>
              <th className="tick">
                <input
                  type="checkbox"
                  aria-label="Select all"
                  checked={all}
                  onChange={() => (all ? selection.replace([]) : selection.pickAll())}
                />
              </th>
              <th style={{ width: PICTURE.width }}>Structure</th>
              {["id", ...columns].map(heading)}
            </tr>
          </thead>
          <tbody>
            <tr aria-hidden style={{ height: topOf(first) }} />
            {places.map((place) => {
              const compound = at(place);
              return (
                <tr key={place} aria-rowindex={place + 2} style={{ height: ROW_HEIGHT }}>
                  {compound ? (
                    <>
                      <td className="tick">
                        <Tick compound={compound} place={place} selection={selection} />
                      </td>
                      <td className="picture">
                        <Structure compound={compound} highlight={highlight} {...PICTURE} />
                      </td>
                      <td>
                        <CompoundLink compound={compound} />
                      </td>
                      {columns.map((column) => (
                        <td key={column} className={kind(column)} title={formatColumn(compound, column)}>
                          <div className="cell">
                            <Cell compound={compound} column={column} />
                          </div>
                        </td>
                      ))}
                    </>
                  ) : (
                    <td className="waiting" colSpan={columns.length + 3} />
                  )}
                </tr>
              );
            })}
            <tr aria-hidden style={{ height: height - topOf(first + places.length) }} />
          </tbody>
        </table>
      </div>
    </>
  );
}

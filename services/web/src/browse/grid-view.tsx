import type { ReactNode } from "react";
import { Structure } from "../chemistry/structure.js";
import { Status } from "../controls/badges.js";
import { Problem } from "../controls/states.js";
import { useAddress } from "./address.js";
import { CompoundLink, Tick, Values } from "./cells.js";
import { rowsInView } from "./rows-in-view.js";
import type { Selection } from "./selection.js";
import { useRows, useViewport } from "./windowing.js";

export interface ViewProps {
  total: number;
  columns: string[];
  selection: Selection;
}

const LEAST_WIDTH = 250;
const PICTURE = { width: 250, height: 170 };
const FRAME_HEIGHT = 52;
const LINE_HEIGHT = 20;

export function GridView({ total, columns, selection }: ViewProps): ReactNode {
  const { filters, highlight } = useAddress();
  const { attach, ...viewport } = useViewport(`grid ${JSON.stringify(filters)}`);
  const lines = columns.filter((column) => column !== "status");
  const across = Math.max(1, Math.floor(viewport.width / LEAST_WIDTH));
  const height = PICTURE.height + FRAME_HEIGHT + lines.length * LINE_HEIGHT;
  const { places, topOf, height: listHeight } = rowsInView(viewport, height, total, across);
  const { at, failed } = useRows(filters, places);
  return (
    <>
      <Problem error={failed?.error} retry={failed?.refetch} />
      <div className="scroller" ref={attach}>
        <ul className="tiles" aria-label="Compounds" style={{ height: listHeight }}>
          {places.map((place) => {
            const compound = at(place);
            const box = {
              height,
              width: `${100 / across}%`,
              top: topOf(place),
              left: `${(100 * (place % across)) / across}%`,
            };
            return (
              <li key={place} style={box} aria-posinset={place + 1} aria-setsize={total}>
                {compound ? (
                  <div className="tile">
                    <div className="tile-head">
                      <Tick compound={compound} place={place} selection={selection} />
                      <CompoundLink compound={compound} />
                      {columns.includes("status") && <Status label={compound.status} />}
                    </div>
                    <Structure compound={compound} highlight={highlight} {...PICTURE} />
                    <Values compound={compound} columns={lines} />
                  </div>
                ) : (
                  <div className="tile waiting" />
                )}
              </li>
            );
          })}
        </ul>
      </div>
    </>
  );
}

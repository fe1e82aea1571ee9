import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Compound } from "../api/client.js";
import { compoundPath } from "../api/compounds.js";
import { Structure } from "../chemistry/structure.js";
import { columnLabel, formatColumn } from "../chemistry/values.js";
import { Chip, Status } from "../controls/badges.js";
import { Problem } from "../controls/states.js";
import { useAddress } from "./address.js";
import type { Selection } from "./selection.js";
import { placesInView, useRows, useViewport } from "./windowing.js";

export interface ViewProps {
  total: number;
  columns: string[];
  selection: Selection;
}

const LEAST_WIDTH = 250;
const PICTURE = { width: 280, height: 164 };
const FRAME_HEIGHT = 62;
const LINE_HEIGHT = 20;

export function Tick({
  compound,
  place,
  selection,
}: {
  compound: Compound;
  place: number;
  selection: Selection;
}): ReactNode {
  return (
    <input
      type="checkbox"
      aria-label={`Select ${compound.id}`}
      checked={selection.picked.has(compound.content_id)}
      onChange={({ nativeEvent }) => selection.toggle(compound, place, (nativeEvent as MouseEvent).shiftKey)}
    />
  );
}

export function CompoundLink({ compound }: { compound: Compound }): ReactNode {
  return (
    <Link className="id clip" to={compoundPath(compound.content_id)} draggable={false}>
      {compound.id} {compound.private && <Lock role="img" aria-label="private" />}
    </Link>
  );
}

export function Cell({ compound, column }: { compound: Compound; column: string }): ReactNode {
  if (column === "status") return <Status label={compound.status} />;
  if (column === "tags") return compound.tags.map((tag) => <Chip key={tag} name={tag} />);
  return formatColumn(compound, column);
}

export function GridView({ total, columns, selection }: ViewProps): ReactNode {
  const { filters, highlight } = useAddress();
  const { attach, ...viewport } = useViewport(`grid ${JSON.stringify(filters)}`);
  const lines = columns.filter((column) => column !== "status");
  const across = Math.max(1, Math.floor(viewport.width / LEAST_WIDTH));
  const height = PICTURE.height + FRAME_HEIGHT + lines.length * LINE_HEIGHT;
  const places = placesInView(viewport, height, total, across);
  const { at, failed } = useRows(filters, places);
  return (
    <>
      <Problem error={failed?.error} retry={failed?.refetch} />
      <div className="scroller" ref={attach}>
        <ul className="tiles" aria-label="Compounds" style={{ height: Math.ceil(total / across) * height }}>
          {places.map((place) => {
            const compound = at(place);
            const box = {
              height,
              width: `${100 / across}%`,
              top: Math.floor(place / across) * height,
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
                    <dl>
                      {lines.map((column) => (
                        <div key={column}>
                          <dt className="clip">{columnLabel(column)}</dt>
                          <dd className="clip">
                            <Cell compound={compound} column={column} />
                          </dd>
                        </div>
                      ))}
                    </dl>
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

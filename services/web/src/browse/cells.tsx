import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Compound } from "../api/client.js";
import { compoundPath } from "../api/compounds.js";
import { columnLabel, formatColumn } from "../chemistry/values.js";
import { Chip, Status } from "../controls/badges.js";
import type { Selection } from "./selection.js";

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

export function Values({ compound, columns }: { compound: Compound; columns: string[] }): ReactNode {
  return (
    <dl>
      {[...new Set(columns)].map((column) => (
        <div key={column}>
          <dt className="clip">{columnLabel(column)}</dt>
          <dd className="clip">
            <Cell compound={compound} column={column} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

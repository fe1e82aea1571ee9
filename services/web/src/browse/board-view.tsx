import { ChevronLeft, ChevronRight } from "lucide-react";
import { type DragEvent, type ReactNode, useState } from "react";
import { useWrite } from "../api/cache.js";
import { useHub } from "../api/catalog.js";
import type { Compound } from "../api/client.js";
import { changeCompound, readCompound } from "../api/compounds.js";
import { Structure } from "../chemistry/structure.js";
import { Status } from "../controls/badges.js";
import { Problem } from "../controls/states.js";
import { useAddress } from "./address.js";
import { CompoundLink } from "./cells.js";
import { rowsInView } from "./rows-in-view.js";
import { useFirstPage, useRows, useViewport } from "./windowing.js";

const CARD_HEIGHT = 192;

interface Move {
  card: Compound;
  to: string;
  /** The arrow that was pressed, if it was not dragged. */
  arrow?: "before" | "after";
}

/** A board may be minutes old, so a card moves only from the status in which it was seen. */
async function moveCard({ card, to }: Move): Promise<void> {
  const { compound, etag } = await readCompound(card.content_id, "smiles");
  if (compound.status !== card.status)
    throw new Error(
      `${card.id} was not moved: someone else has just set it to ${compound.status ?? "another status"}.`,
    );
  await changeCompound(card.content_id, { status_label: to }, etag);
}

export function BoardView(): ReactNode {
  const wanted = useAddress().filters.status?.map((label) => label.toLowerCase());
  const labels = useHub()
    .statuses.map(({ label }) => label)
    .filter((label) => wanted?.includes(label.toLowerCase()) ?? true);
  const [dragged, setDragged] = useState<Compound>();
  const [arrived, setArrived] = useState<Move>();
  const move = useWrite(moveCard);
  return (
    <>
      <Problem error={move.error} />
      <p className="unseen" role="status">
        {move.isSuccess && `${move.variables.card.id} is now ${move.variables.to}`}
      </p>
      <div className="board">
        {labels.map((label, index) => (
          <Lane
            key={label}
            label={label}
            before={labels[index - 1]}
            after={labels[index + 1]}
            dragged={dragged}
            last={move.variables === arrived ? undefined : move.variables}
            onArrive={() => setArrived(move.variables)}
            moving={move.isPending}
            onDrag={setDragged}
            onMove={move.mutate}
          />
        ))}
      </div>
    </>
  );
}

interface LaneProps {
  label: string;
  before: string | undefined;
  after: string | undefined;
  dragged: Compound | undefined;
  last: Move | undefined;
  moving: boolean;
  onDrag: (card: Compound | undefined) => void;
  onMove: (move: Move) => void;
  onArrive: () => void;
}

function Lane({ label, before, after, dragged, last, moving, onDrag, onMove, onArrive }: LaneProps): ReactNode {
  const { mayWrite } = useHub();
  const address = useAddress();
  const filters = { ...address.filters, status: [label] };
  const first = useFirstPage(filters);
  const total = first.data?.total ?? 0;
  const { attach, ...viewport } = useViewport(`lane ${JSON.stringify(filters)}`);
  const { places, topOf, height } = rowsInView(viewport, CARD_HEIGHT, total);
  const { at, failed = first } = useRows(filters, places);
  const [over, setOver] = useState(false);
  const accepts = dragged && dragged.status !== label;

  function hover(event: DragEvent): void {
    if (!accepts) return;
    event.preventDefault();
    setOver(true);
  }
  function drop(event: DragEvent): void {
    event.preventDefault();
    setOver(false);
    onDrag(undefined);
    if (accepts) onMove({ card: dragged, to: label });
  }
  function step(card: Compound, arrow: "before" | "after"): ReactNode {
    const to = arrow === "before" ? before : after;
    if (!to || !mayWrite(card.project_id)) return null;
    // The card is made anew in its next lane, and the focus must go with it.
    const followed = last?.card.content_id === card.content_id && last.arrow === arrow && last.to === label;
    return (
      <button
        className="quiet small reveal"
        title={`Move to ${to}`}
        aria-label={`Move ${card.id} to ${to}`}
        autoFocus={followed}
        onFocus={() => followed && onArrive()}
        onClick={() => onMove({ card, to, arrow })}
      >
        {arrow === "before" ? <ChevronLeft /> : <ChevronRight />}
      </button>
    );
  }

  return (
    <section
      className={over && accepts ? "lane over" : "lane"}
      aria-label={label}
      data-empty={first.data?.total === 0 || undefined}
      onDragEnter={hover}
      onDragOver={hover}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <h2>
        <Status label={label} />
        <span className="muted">{first.data?.total.toLocaleString("en")}</span>
      </h2>
      <Problem error={failed.error} retry={failed.refetch} />
      <div className="scroller" ref={attach}>
        <ul className="tiles" style={{ height }}>
          {places.map((place) => {
            const card = at(place);
            return (
              <li key={card?.content_id ?? place} style={{ top: topOf(place), height: CARD_HEIGHT, width: "100%" }}>
                {card ? (
                  <div
                    className="tile"
                    aria-busy={moving && last?.card.content_id === card.content_id}
                    draggable={mayWrite(card.project_id)}
                    onDragStart={({ dataTransfer }) => {
                      dataTransfer.setData("text/plain", card.id);
                      onDrag(card);
                    }}
                    onDragEnd={() => onDrag(undefined)}
                  >
                    <div className="tile-head">
                      <CompoundLink compound={card} />
                      {step(card, "before")}
                      {step(card, "after")}
                    </div>
                    <Structure compound={card} width={176} height={128} highlight={address.highlight} />
                    <p className="clip muted">{[card.external_id, card.assignee].filter(Boolean).join(" · ")}</p>
                  </div>
                ) : (
                  <div className="tile waiting" />
                )}
              </li>
            );
          })}
        </ul>
      </div>
    </section>
  );
}

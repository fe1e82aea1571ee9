import { type KeyboardEvent, type PointerEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { useNavigate } from "react-router";
import { compoundPath } from "../../api/compounds.js";
import { Structure } from "../../chemistry/structure.js";
import { useAddress } from "../address.js";
import { Values } from "../cells.js";
import type { Selection } from "../selection.js";
import { type Axis, type Layout, MARGIN, nearest, type Point, type Spot, within } from "./points.js";

interface Props {
  layout: Layout;
  x: Axis;
  y: Axis;
  width: number;
  height: number;
  selection: Selection;
}

const CARD = { width: 256, height: 236, gap: 14 };
const LEAST_DRAG = 4;

function paint(canvas: HTMLCanvasElement, points: Point[], picked: Selection["picked"]): void {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const crowded = points.length > 5000;
  const radius = points.length > 200 ? 3.5 : 5;
  function dots(some: Point[], colour: string): void {
    if (!pen) return;
    pen.fillStyle = getComputedStyle(canvas).getPropertyValue(colour);
    pen.globalAlpha = crowded ? 0.3 : 0.65;
    for (const { x, y } of some) {
      // Squares are several times quicker to paint, and at this size look the same.
      if (crowded) pen.fillRect(x - 1, y - 1, 2.5, 2.5);
      else {
        pen.beginPath();
        pen.arc(x, y, radius, 0, 2 * Math.PI);
        pen.fill();
      }
    }
  }
  dots(points, picked.size > 0 ? "--border-strong" : "--accent");
  dots(
    points.filter(({ compound }) => picked.has(compound.content_id)),
    "--accent",
  );
}

export function Scatter({ layout: { points, xTicks, yTicks }, x, y, width, height, selection }: Props): ReactNode {
  const navigate = useNavigate();
  const { highlight } = useAddress();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointed, setPointed] = useState<Point>();
  const [brush, setBrush] = useState<{ from: Spot; to: Spot }>();
  const hovered = pointed && points.includes(pointed) ? pointed : undefined;
  useEffect(() => {
    if (canvas.current) paint(canvas.current, points, selection.picked);
  }, [points, selection.picked]);

  function spotOf({ currentTarget, clientX, clientY }: PointerEvent): Spot {
    const { left, top } = currentTarget.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }
  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setBrush({ from: spotOf(event), to: spotOf(event) });
  }
  function move(event: PointerEvent): void {
    if (brush) setBrush({ ...brush, to: spotOf(event) });
    setPointed(brush ? undefined : nearest(points, spotOf(event)));
  }
  function release(event: PointerEvent): void {
    if (!brush) return;
    setBrush(undefined);
    const to = spotOf(event);
    const dragged = Math.hypot(to.x - brush.from.x, to.y - brush.from.y) >= LEAST_DRAG;
    const clicked = dragged ? undefined : nearest(points, to);
    const kept = event.shiftKey ? [...selection.picked.values()] : [];
    if (clicked) void navigate(compoundPath(clicked.compound.content_id));
    else selection.replace([...kept, ...within(points, brush.from, to).map(({ compound }) => compound)]);
  }
  function key(event: KeyboardEvent): void {
    const at = hovered ? points.indexOf(hovered) : -1;
    if (event.key === "ArrowRight") setPointed(points[(at + 1) % points.length]);
    else if (event.key === "ArrowLeft") setPointed(points.at(Math.max(at, 0) - 1));
    else if (event.key === " " && hovered) selection.toggle(hovered.compound);
    else if (event.key === "Enter" && hovered) void navigate(compoundPath(hovered.compound.content_id));
    else return;
    event.preventDefault();
  }

  const bottom = height - MARGIN.bottom;
  return (
    <div
      className="scatter"
      role="application"
      tabIndex={0}
      aria-label={`${y.column} against ${x.column}. Left and right arrows step through the compounds, Space selects, Enter opens.`}
      onPointerDown={press}
      onPointerMove={move}
      onPointerUp={release}
      onPointerCancel={() => setBrush(undefined)}
      onPointerLeave={() => setPointed(undefined)}
      onKeyDown={key}
    >
      <svg aria-hidden>
        {xTicks.map(({ at, label }) => (
          <g key={label}>
            <line x1={at} x2={at} y1={MARGIN.top} y2={bottom} />
            <text x={at} y={bottom + 16} textAnchor="middle">
              {label}
            </text>
          </g>
        ))}
        {yTicks.map(({ at, label }) => (
          <g key={label}>
            <line x1={MARGIN.left} x2={width - MARGIN.right} y1={at} y2={at} />
            <text x={MARGIN.left - 8} y={at + 4} textAnchor="end">
              {label}
            </text>
          </g>
        ))}
        <path d={`M${MARGIN.left} ${MARGIN.top}V${bottom}H${width - MARGIN.right}`} />
        <text className="axis" x={(width + MARGIN.left) / 2} y={height - 10}>
          {x.column}
        </text>
        <text className="axis" transform={`translate(18 ${bottom / 2}) rotate(-90)`}>
          {y.column}
        </text>
        {hovered && <circle cx={hovered.x} cy={hovered.y} r={8} />}
        {brush && (
          <rect
            x={Math.min(brush.from.x, brush.to.x)}
            y={Math.min(brush.from.y, brush.to.y)}
            width={Math.abs(brush.to.x - brush.from.x)}
            height={Math.abs(brush.to.y - brush.from.y)}
          />
        )}
      </svg>
      <canvas ref={canvas} />
      <div aria-live="polite">
        {hovered && (
          <div
            className="tile hover-card"
            role="tooltip"
            style={{
              width: CARD.width,
              left: hovered.x > width / 2 ? hovered.x - CARD.width - CARD.gap : hovered.x + CARD.gap,
              top: Math.max(0, Math.min(hovered.y - CARD.height / 2, height - CARD.height)),
            }}
          >
            <strong>{hovered.compound.id}</strong>
            <Structure
              key={hovered.compound.content_id}
              compound={hovered.compound}
              width={236}
              height={150}
              highlight={highlight}
            />
            <Values compound={hovered.compound} columns={[x.column, y.column]} />
          </div>
        )}
      </div>
    </div>
  );
}

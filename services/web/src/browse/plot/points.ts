import { scaleLinear, scaleLog } from "d3-scale";
import type { Compound } from "../../api/client.js";
import { valueOf } from "../../chemistry/values.js";

export interface Axis {
  column: string;
  log: boolean;
}

export interface Spot {
  x: number;
  y: number;
}

/** A compound at its place in pixels. */
export interface Point extends Spot {
  compound: Compound;
}

interface Tick {
  at: number;
  label: string;
}

export interface Layout {
  /** From left to right. */
  points: Point[];
  xTicks: Tick[];
  yTicks: Tick[];
}

export const MARGIN = { left: 68, right: 24, top: 16, bottom: 48 };
const REACH = 14;
const LOGARITHMIC_SPAN = 1000;

/** Text such as `<10` has no place on an axis, nor has zero on a logarithmic one. */
function fits(compound: Compound, { column, log }: Axis): boolean {
  const value = valueOf(compound, column);
  return typeof value === "number" && (!log || value > 0);
}

/** Unless the address says `1` or `0`, an axis is logarithmic for positive values that span decades, as potencies do. */
export function axisOf(compounds: Compound[], column: string, log: string | null): Axis {
  if (log !== null) return { column, log: log !== "0" };
  const [least, most] = extent(compounds, column);
  return { column, log: least > 0 && most / least >= LOGARITHMIC_SPAN };
}

function extent(compounds: Compound[], column: string): [least: number, most: number] {
  const numbers = compounds.map((compound) => valueOf(compound, column)).filter((value) => typeof value === "number");
  return [numbers.reduce((a, b) => Math.min(a, b), Infinity), numbers.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function scaleFor(
  compounds: Compound[],
  { column, log }: Axis,
  range: [number, number],
): { place: (compound: Compound) => number; ticks: Tick[] } {
  const read = (compound: Compound): number => valueOf(compound, column) as number;
  const [least, most] = extent(compounds, column);
  const room = (most - least) * 0.03 || 1;
  const scale = log ? scaleLog([least / 1.3, most * 1.3], range) : scaleLinear([least - room, most + room], range);
  const count = Math.max(2, Math.abs(range[1] - range[0]) / 90);
  const format = log ? scale.tickFormat(count, "~g") : String;
  const ticks = scale.ticks(count).map((value) => ({ at: scale(value), label: format(value) }));
  return { place: (compound) => scale(read(compound)), ticks: ticks.filter(({ label }) => label !== "") };
}

export function layOut(compounds: Compound[], x: Axis, y: Axis, width: number, height: number): Layout {
  const shown = compounds.filter((compound) => fits(compound, x) && fits(compound, y));
  if (shown.length === 0) return { points: [], xTicks: [], yTicks: [] };
  const across = scaleFor(shown, x, [MARGIN.left, width - MARGIN.right]);
  const up = scaleFor(shown, y, [height - MARGIN.bottom, MARGIN.top]);
  const points = shown.map((compound) => ({ compound, x: across.place(compound), y: up.place(compound) }));
  return { points: points.sort((a, b) => a.x - b.x), xTicks: across.ticks, yTicks: up.ticks };
}

export function nearest(points: Point[], to: Spot): Point | undefined {
  let best: Point | undefined;
  let least = REACH ** 2;
  for (const point of points) {
    const distance = (point.x - to.x) ** 2 + (point.y - to.y) ** 2;
    if (distance < least) [best, least] = [point, distance];
  }
  return best;
}

export function within(points: Point[], a: Spot, b: Spot): Point[] {
  return points.filter(({ x, y }) => (x - a.x) * (x - b.x) <= 0 && (y - a.y) * (y - b.y) <= 0);
}

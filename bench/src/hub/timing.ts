import { setTimeout as sleep } from "node:timers/promises";
import { timed } from "../contender.js";

type Work = (round: number) => Promise<unknown>;

function quantile(times: number[], share: number): number {
  return times.toSorted((a, b) => a - b)[Math.floor((times.length - 1) * share)] ?? NaN;
}

/** The median milliseconds of each piece of work. They take turns, so that a slow spell of the machine hits all alike. */
export async function medians<Name extends string>(
  rounds: number,
  works: Record<Name, Work>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Work>(works).map(([name, work]) => ({ name, work, times: [] as number[] }));
  const warmUp = Math.ceil(rounds / 2);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const { work, times } of entries) times.push((await timed(() => work(round))).ms);
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, quantile(times.slice(warmUp), 0.5)])) as Record<
    Name,
    number
  >;
}

/** The 99th percentile of a request that is sent 20 ms after each answer, for as long as `during` takes. */
export async function p99(request: Work, during: Promise<unknown>): Promise<number> {
  const times: number[] = [];
  const over = during.then(() => true);
  do times.push((await timed(() => request(times.length))).ms);
  while (!(await Promise.race([over, sleep(20, false)])));
  return quantile(times, 0.99);
}

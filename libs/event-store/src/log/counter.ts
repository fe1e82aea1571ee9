import type { Db } from "mongodb";

/** Takes `count` consecutive numbers, from 1 onward, and gives the first. A number that ends up unused is left out for good. */
export type Counter = (count: number) => Promise<number>;

/** A counter only proposes numbers: a stream name or a claim makes them unique. So it need not wait for the journal. */
export function openCounter(db: Db, name: string): Counter {
  const counters = db.collection<{ _id: string; last: number }>("counters", { writeConcern: { w: 1, journal: false } });
  return async (count) => {
    const before = await counters.findOneAndUpdate({ _id: name }, { $inc: { last: count } }, { upsert: true });
    return (before?.last ?? 0) + 1;
  };
}

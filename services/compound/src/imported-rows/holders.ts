import { createHash } from "node:crypto";
import { type CompoundEvent, compoundOfStream, fold, type RowIdentity } from "@retort/contracts";
import { type EventLog, replay } from "@retort/event-store";
import { type Compound, compoundEvolution } from "../compounds/state.js";
import { claimOn } from "../compounds/virtual-ids.js";

export interface Held {
  contentId: string;
  compound: Compound;
  version: number;
  /** An earlier run of the same chunk has stored its commit for this compound. */
  done: boolean;
}

/** Who holds a name, or else the claim that would take it. */
export type Holding = { held: Held } | { freeClaim: string };

export function identityName({ projectId, sourceSystem, externalId }: RowIdentity): string {
  const identity = JSON.stringify([projectId, fold(sourceSystem ?? ""), fold(externalId)]);
  return `row:${createHash("sha256").update(identity).digest("base64url").slice(0, 27)}`;
}

/** Asks the log, not a read model that may lag, who holds each name. */
export async function findHoldings(
  log: EventLog<CompoundEvent>,
  names: Iterable<string>,
  chunk: string,
): Promise<Map<string, Holding>> {
  const holdings = new Map<string, Holding>();
  let open = [...new Set(names)];
  for (let generation = 0; open.length > 0; generation++) {
    const holders = await log.holders(open.map((name) => claimOn(name, generation)));
    const streams = await log.loadMany([...new Set(holders.values())]);
    open = open.filter((name) => {
      const claim = claimOn(name, generation);
      const stream = holders.get(claim);
      if (stream === undefined) return void holdings.set(name, { freeClaim: claim });
      const commits = streams.get(stream) ?? [];
      const { state: compound, version } = replay(compoundEvolution, commits);
      const done = commits.some(({ cause }) => cause === chunk);
      if (compound.deleted && !done) return true;
      return void holdings.set(name, { held: { contentId: compoundOfStream(stream) ?? "", compound, version, done } });
    });
  }
  return holdings;
}

import { createHash } from "node:crypto";
import { canReadCompound } from "@retort/access";
import {
  type Caller,
  type CommitOf,
  type CompoundEvent,
  compoundStream,
  isContentId,
  compoundOfStream,
  fold,
  type RowIdentity,
} from "@retort/contracts";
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

function toHeld(stream: string, commits: CommitOf<"compound">[], chunk: string): Held {
  const { state: compound, version } = replay(compoundEvolution, commits);
  return {
    contentId: compoundOfStream(stream) ?? "",
    compound,
    version,
    done: commits.some(({ cause }) => cause === chunk),
  };
}

/** A compound that no import made has no external ID, so an exported file names it by its content ID. */
export async function findByContentId(
  log: EventLog<CompoundEvent>,
  rows: readonly RowIdentity[],
  importer: Caller,
  chunk: string,
): Promise<[string, Holding][]> {
  const candidates = rows.filter(({ externalId, sourceSystem }) => sourceSystem === null && isContentId(externalId));
  const streamOf = ({ externalId }: RowIdentity): string => compoundStream(fold(externalId));
  const streams = await log.loadMany(candidates.map(streamOf));
  return candidates.flatMap((row): [string, Holding][] => {
    const held = toHeld(streamOf(row), streams.get(streamOf(row)) ?? [], chunk);
    const { deleted, projectId, externalId } = held.compound;
    const meant =
      (!deleted || held.done) &&
      projectId === row.projectId &&
      externalId === null &&
      canReadCompound(importer, held.compound);
    return meant ? [[identityName(row), { held }]] : [];
  });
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
      const held = toHeld(stream, streams.get(stream) ?? [], chunk);
      if (held.compound.deleted && !held.done) return true;
      return void holdings.set(name, { held });
    });
  }
  return holdings;
}

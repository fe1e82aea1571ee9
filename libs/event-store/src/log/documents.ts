import type { Commit } from "@retort/contracts";
import type { Collection, Db } from "mongodb";

/** A commit before it has a place in the log. */
export interface Draft<Event> extends Pick<Commit<Event>, "stream" | "version" | "actor" | "events"> {
  cause?: string | null;
  /** Names that no other commit of the log may ever hold. They make an ID or a request unique across streams. */
  claims?: string[];
}

export type CommitDocument<Event> = Omit<Commit<Event>, "position"> & { _id: number; claims?: string[] };
export type Commits<Event> = Collection<CommitDocument<Event>>;

export async function openCommits<Event>(db: Db, name: string): Promise<Commits<Event>> {
  // Majority reads: nothing may be decided on, or published from, a commit that a failover can still take back.
  const commits = db.collection<CommitDocument<Event>>(name, { readConcern: { level: "majority" } });
  await commits.createIndexes([
    { key: { stream: 1, version: 1 }, unique: true },
    { key: { claims: 1 }, unique: true, sparse: true },
  ]);
  return commits;
}

/** The last position of a log, or 0. */
export async function headOf<Entry extends { _id: number }>(log: Collection<Entry>): Promise<number> {
  return (await log.findOne<Entry>({}, { sort: { _id: -1 }, projection: { _id: 1 } }))?._id ?? 0;
}

export function toDocument<Event>({ position, ...rest }: Commit<Event>, claims: string[] = []): CommitDocument<Event> {
  return { _id: position, ...rest, ...(claims.length > 0 && { claims }) };
}

export function toCommit<Event>({ _id, claims, ...rest }: CommitDocument<Event>): Commit<Event> {
  return { position: _id, ...rest };
}

/**
 * Whether this commit is stored for good. A standalone server shows a write before its journal has it; an update that
 * changes nothing waits for the journal like any other.
 */
export async function isDurable<Event>(commits: Commits<Event>, { position, id }: Commit<Event>): Promise<boolean> {
  const { matchedCount } = await commits.updateOne({ _id: position, id }, { $set: { id } });
  return matchedCount === 1;
}

/** The log is in an unknown state for now. Trying again is safe. */
export class StoreUnavailable extends Error {}

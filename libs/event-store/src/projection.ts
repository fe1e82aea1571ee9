import type { Commit, CommitOf, EventOf, ServiceName } from "@retort/contracts";
import type { AnyBulkWriteOperation, Collection } from "mongodb";
import { untilUncontested } from "./aggregate.js";
import { giveWay } from "./giving-way.js";
import { isDuplicateKey } from "./log/duplicate-key.js";

/** Writes a read model from one service's events. It may be given any commit again, also by two replicas at once. */
export interface Projection {
  source: ServiceName;
  /** Gives whether the checkpoint must be stored at once, for the replicas that go by it to find what was written. */
  apply: (commits: Commit[]) => Promise<boolean>;
}

/** A read-model document: the projection's own fields, and what guards them. */
export type Stored<State> = State & {
  _id: string;
  /** Rises with every write, so that of two concurrent writers one has to read again. */
  rev: number;
  /** The last commit of each log that this document reflects. */
  seen: Partial<Record<ServiceName, number>>;
};

interface Fold<Source extends ServiceName, State> {
  source: Source;
  collection: Collection<Stored<State>>;
  /** The document that an event is about, if any. */
  keyOf: (event: EventOf[Source], commit: CommitOf<Source>) => string | undefined;
  /** Pure. Several logs may feed one document, and must then give the same result in any order. */
  evolve: (state: State | undefined, event: EventOf[Source], commit: CommitOf<Source>) => State | undefined;
  /** Adds what is costly to work out, for the whole batch at once. */
  derive?: (states: State[]) => Promise<State[]>;
}

type Step<Source extends ServiceName> = [event: EventOf[Source], commit: CommitOf<Source>];

/** The usual projection: one document per key, folded from its events, read and written in bulk. */
export function foldProjection<Source extends ServiceName, State extends object>(
  fold: Fold<Source, State>,
): Projection {
  const { source, keyOf, evolve, derive } = fold;
  const collection = fold.collection as unknown as Collection<Stored<object>>;

  async function write(steps: Map<string, Step<Source>[]>): Promise<true | undefined> {
    const found = await collection.find({ _id: { $in: [...steps.keys()] } }, { batchSize: steps.size + 1 }).toArray();
    await giveWay(steps.size);
    const documents = new Map(found.map((document) => [document._id, document]));
    const changes = [...steps].flatMap(([_id, all]) => {
      const before = documents.get(_id);
      const fresh = all.filter(([, commit]) => commit.position > (before?.seen[source] ?? 0));
      const position = fresh.at(-1)?.[1].position;
      const state = fresh.reduce((current, step) => evolve(current, ...step), before as State | undefined);
      if (position === undefined || state === undefined) return [];
      return { state, guard: { _id, rev: (before?.rev ?? 0) + 1, seen: { ...before?.seen, [source]: position } } };
    });
    if (changes.length === 0) return true;

    const derived = await derive?.(changes.map(({ state }) => state));
    await giveWay(changes.length);
    const operations = changes.map(({ state, guard }, index): AnyBulkWriteOperation<Stored<object>> => {
      const document = { ...(derived?.[index] ?? state), ...guard };
      if (guard.rev === 1) return { insertOne: { document } };
      return { replaceOne: { filter: { _id: guard._id, rev: guard.rev - 1 }, replacement: document } };
    });
    try {
      const { insertedCount, matchedCount } = await collection.bulkWrite(operations, { ordered: false });
      return insertedCount + matchedCount === operations.length || undefined;
    } catch (error) {
      if (isDuplicateKey(error)) return undefined;
      throw error;
    }
  }

  return {
    source,
    async apply(commits) {
      const steps = new Map<string, Step<Source>[]>();
      for (const commit of commits as CommitOf<Source>[]) {
        for (const event of commit.events) {
          const key = keyOf(event, commit);
          if (key !== undefined && !steps.get(key)?.push([event, commit])) steps.set(key, [[event, commit]]);
        }
      }
      return steps.size > 0 && untilUncontested(collection.collectionName, () => write(steps));
    },
  };
}

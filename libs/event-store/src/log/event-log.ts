import { randomUUID } from "node:crypto";
import { type Codec, type Commit, Refusal } from "@retort/contracts";
import type { Db, Filter } from "mongodb";
import { currentTraceparent } from "../tracing.js";
import { createAppender } from "./appender.js";
import {
  type CommitDocument,
  type Draft,
  headOf,
  isDurable,
  openCommits,
  StoreUnavailable,
  toCommit,
  toDocument,
} from "./documents.js";
import { isDuplicateKey } from "./duplicate-key.js";
import { createTail } from "./tail.js";

/** The reading side of a log, for those who follow it in order. */
export interface Feed<Event = unknown> {
  /** The next commits after a position: consecutive, and stored for good. */
  read: (after: number) => Promise<Commit<Event>[]>;
  /** Whether `read` would answer from memory, which means that this process wrote the next commit. */
  wroteNext: (after: number) => boolean;
  /** The last position that this process knows of. */
  head: () => number;
  /** Calls back whenever `head` has risen. Gives the function that ends this. */
  watch: (listener: () => void) => () => void;
}

/** All the events of one service: many streams, in one order. */
export interface EventLog<Event> extends Feed<Event> {
  /** Stores a commit, or gives null when its version or one of its claims is taken. Calls made together share one insert. */
  append: (draft: Draft<Event>) => Promise<Commit<Event> | null>;
  load: (stream: string, afterVersion?: number) => Promise<Commit<Event>[]>;
  loadMany: (streams: readonly string[]) => Promise<Map<string, Commit<Event>[]>>;
  /** The stream that holds each of these claims, for those that are held. */
  holders: (claims: readonly string[]) => Promise<Map<string, string>>;
  claimant: (claim: string) => Promise<Commit<Event> | undefined>;
  /** Throws unless a commit that was loaded is stored for good. */
  confirm: (commit: Commit<Event>) => Promise<void>;
  /** Asks the database for the last position, to learn of what other replicas stored. */
  refreshHead: () => Promise<number>;
}

/** A broker's default limit for a batch is 1 MiB, and a commit that it refused would hold up all after it. */
const MAX_COMMIT_BYTES = 1_000_000;
const READ_BATCH = 500;

function fromDraft<Event>({ stream, version, actor, cause = null, events }: Draft<Event>): Commit<Event> {
  const traceparent = currentTraceparent();
  return { position: 0, id: randomUUID(), stream, version, time: new Date(), actor, cause, traceparent, events };
}

export async function openLog<Event>(db: Db, codec: Codec<Commit<Event>>, name = "commits"): Promise<EventLog<Event>> {
  const commits = await openCommits<Event>(db, name);
  const tail = createTail<Event>();
  const listeners = new Set<() => void>();
  let head = 0;

  function raiseHead(position: number): void {
    if (position <= head) return;
    head = position;
    for (const listener of listeners) listener();
  }

  async function refreshHead(): Promise<number> {
    raiseHead(await headOf(commits));
    return head;
  }

  const submit = createAppender(commits, { known: () => head, refresh: refreshHead }, (stored) => {
    for (const { commit, bytes } of stored) tail.add(commit, bytes);
    raiseHead(stored.at(-1)?.commit.position ?? 0);
  });

  async function find(filter: Filter<CommitDocument<Event>>): Promise<Commit<Event>[]> {
    const found = await commits.find(filter, { sort: { stream: 1, version: 1 }, batchSize: 10_000 }).toArray();
    // Whatever is decided on these commits must be placed after them.
    raiseHead(found.reduce((last, { _id }) => Math.max(last, _id), 0));
    return found.map(toCommit);
  }

  async function confirm(commit: Commit<Event>): Promise<void> {
    if (!(await isDurable(commits, commit))) throw new StoreUnavailable(`Commit ${commit.position} was taken back.`);
  }

  /** A commit that was never acknowledged can vanish in a crash after a writer has gone past it. An empty one takes its place. */
  async function plug(position: number): Promise<void> {
    const empty = fromDraft<Event>({ stream: `lost-${position}`, version: 1, actor: null, events: [] });
    await commits.insertOne(toDocument({ ...empty, position })).catch((error: unknown) => {
      if (!isDuplicateKey(error)) throw error;
    });
  }

  async function read(after: number): Promise<Commit<Event>[]> {
    const remembered = tail.after(after, READ_BATCH);
    if (remembered.length > 0) return remembered;
    const options = { sort: { _id: 1 }, limit: READ_BATCH, batchSize: READ_BATCH, singleBatch: true } as const;
    const found = await commits.find({ _id: { $gt: after } }, options).toArray();
    const run = found.filter(({ _id }, index) => _id === after + 1 + index).map(toCommit);
    const last = run.at(-1);
    if (last) await confirm(last);
    if (last || (found.length === 0 && after >= head)) return run;
    await plug(after + 1);
    return read(after);
  }

  await refreshHead();
  return {
    read,
    confirm,
    refreshHead,
    head: () => head,
    wroteNext: (after) => tail.after(after, 1).length > 0,
    watch(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async append(draft) {
      const commit = fromDraft(draft);
      const bytes = codec.encode(commit).length;
      if (bytes <= MAX_COMMIT_BYTES) return submit({ commit, claims: draft.claims, bytes });
      throw new Refusal(
        "TOO_LARGE",
        `This change takes ${bytes} bytes, and one change holds ${MAX_COMMIT_BYTES} at most.`,
      );
    },
    load: (stream, afterVersion = 0) => find({ stream, version: { $gt: afterVersion } }),
    async loadMany(streams) {
      const byStream = new Map(streams.map((stream): [string, Commit<Event>[]] => [stream, []]));
      if (streams.length === 0) return byStream;
      for (const commit of await find({ stream: { $in: streams } })) byStream.get(commit.stream)?.push(commit);
      return byStream;
    },
    async holders(claims) {
      if (claims.length === 0) return new Map();
      const options = { projection: { stream: 1, claims: 1 }, batchSize: 10_000 };
      const found = await commits.find({ claims: { $in: claims } }, options).toArray();
      return new Map(found.flatMap(({ stream, claims: held = [] }) => held.map((claim) => [claim, stream])));
    },
    async claimant(claim) {
      const found = await commits.findOne({ claims: claim });
      return found ? toCommit(found) : undefined;
    },
  };
}

import type { RowError } from "@retort/contracts";
import { foldProjection, openReadModel, type Projection, type Stored } from "@retort/event-store";
import type { Collection, Db } from "mongodb";
import type { Step } from "../chunks/decider.js";

export interface SessionView {
  started: Step<"ImportStarted">;
  remaining: number;
  errorCount: number;
  lastError: (RowError & { time: Date }) | null;
  progressAt: Date;
}

interface FinishedChunk {
  sessionId: number;
  index: number;
  errorCount: number;
  errors: RowError[];
}

export interface SessionViews {
  sessions: Collection<Stored<SessionView>>;
  chunks: Collection<Stored<FinishedChunk>>;
  projection: Projection;
}

export async function openSessionViews(db: Db): Promise<SessionViews> {
  const sessions = await openReadModel<Stored<SessionView>>(db, "sessions", [{ key: { remaining: 1 } }]);
  const chunks = await openReadModel<Stored<FinishedChunk>>(db, "chunks", [{ key: { sessionId: 1, index: 1 } }]);

  const ofChunks = foldProjection<"import", FinishedChunk>({
    source: "import",
    collection: chunks,
    keyOf: (event, { stream }) => (event.type === "ChunkFinished" ? stream : undefined),
    evolve: (before, event) =>
      event.type === "ChunkFinished"
        ? { sessionId: event.sessionId, index: event.index, errorCount: event.errors.length, errors: event.errors }
        : before,
  });
  const ofSessions = foldProjection<"import", SessionView>({
    source: "import",
    collection: sessions,
    keyOf: (event) => ("sessionId" in event ? String(event.sessionId) : undefined),
    evolve(view, event, { time }) {
      if (event.type === "ImportStarted")
        return { started: event, remaining: event.rowCount, errorCount: 0, lastError: null, progressAt: time };
      if (event.type !== "ChunkFinished" || !view) return view;
      const last = event.errors.at(-1);
      const lastError = last && last.row > (view.lastError?.row ?? 0) ? { ...last, time } : view.lastError;
      return {
        ...view,
        remaining: view.remaining - event.rowCount,
        errorCount: view.errorCount + event.errors.length,
        lastError,
        progressAt: time,
      };
    },
  });

  // In this order, so that an error is listed by the time it is counted.
  const apply: Projection["apply"] = async (commits) =>
    [await ofChunks.apply(commits), await ofSessions.apply(commits)].includes(true);
  return { sessions, chunks, projection: { source: "import", apply } };
}

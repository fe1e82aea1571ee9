import { persist } from "@retort/event-store";
import type { Logger } from "pino";
import type { Step } from "../chunks/decider.js";
import { chunkRunner, type ChunkTools, type InFlight } from "../chunks/process.js";
import type { SessionViews } from "./projection.js";

export interface SessionRunner {
  run: (session: Step<"ImportStarted">) => void;
  /** Takes up the unfinished imports that have not moved for this long: their replica has probably gone. */
  adopt: (stillForMs: number) => Promise<void>;
  idle: () => Promise<unknown>;
}

/** Chunks that wait at the compound service. Enough for it to work ahead, and few enough to let another import in soon. */
const AHEAD = 6;
/** Chunks that are imported but not yet shown everywhere. */
const UNFINISHED = 24;

export function createSessionRunner(
  views: SessionViews,
  tools: ChunkTools,
  patience: { logger: Logger; signal: AbortSignal },
): SessionRunner {
  const running = new Map<number, Promise<unknown>>();

  async function runToEnd(session: Step<"ImportStarted">): Promise<void> {
    const done = new Set(await views.chunks.distinct("index", { sessionId: session.sessionId }));
    const begin = chunkRunner(session, tools);
    const inFlight: InFlight[] = [];
    for (let index = 0; index < session.chunkCount; index++) {
      if (done.has(index)) continue;
      await inFlight.at(-AHEAD)?.imported;
      if (inFlight.length >= UNFINISHED) await inFlight.shift()?.finished;
      const chunk = await begin(index);
      // A failure is met where the chunk is awaited, which may be a little later.
      chunk.finished.catch(() => undefined);
      inFlight.push(chunk);
    }
    await Promise.all(inFlight.map(({ finished }) => finished));
  }

  function run(session: Step<"ImportStarted">): void {
    const { sessionId } = session;
    if (running.has(sessionId)) return;
    running.set(
      sessionId,
      persist(`Import ${sessionId}`, patience, () => runToEnd(session)).then(() => running.delete(sessionId)),
    );
  }

  return {
    run,
    idle: () => Promise.all(running.values()),
    async adopt(stillForMs) {
      const stalled = views.sessions.find({
        remaining: { $gt: 0 },
        progressAt: { $lte: new Date(Date.now() - stillForMs) },
      });
      for await (const { started } of stalled) run(started);
    },
  };
}

import type { MainModule } from "@rdkit/rdkit";
import { createRequire } from "node:module";
import { constants, getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import type { Reply, Task, WorkerSetup } from "./protocol.js";
import { createSearcher } from "./searcher.js";

// Only Linux keeps a priority for each thread. Elsewhere this would slow the whole process.
if (process.platform === "linux") {
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // Some sandboxes forbid it, and searches work all the same.
  }
}

// The package's types declare a default export that its CommonJS file does not have.
const loadRdkit = createRequire(import.meta.url)("@rdkit/rdkit") as () => Promise<MainModule>;
const answer = createSearcher(await loadRdkit(), workerData as WorkerSetup);

// Any other failure ends the worker, and the pool starts a fresh one.
parentPort?.on("message", (task: Task) => {
  const reply = answer(task);
  const buffers = reply.kind === "hits" ? [reply.hits.slots.buffer, reply.hits.scores.buffer] : [];
  parentPort?.postMessage(reply, buffers as ArrayBuffer[]);
});
parentPort?.postMessage({ kind: "ready" } satisfies Reply);

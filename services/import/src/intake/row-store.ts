import { randomUUID } from "node:crypto";
import type { Db } from "mongodb";
import type { StoredRow } from "./given-row.js";
import type { Intake } from "./worker.js";

export interface StoredChunk {
  rows: StoredRow[];
  /** What a file's rows are called in its errors; null for raw data. */
  unit: string | null;
}

/** The rows as they were accepted. They are too large for an event, so `ImportStarted` names their batch instead. */
export interface RowStore {
  put: (intake: Intake) => Promise<string>;
  get: (batchId: string, index: number) => Promise<StoredChunk>;
}

const CHUNKS_PER_INSERT = 16;

export function openRowStore(db: Db): RowStore {
  const chunks = db.collection<{ _id: string; rows: string; unit: string | null }>("rows");
  return {
    async put(intake) {
      const batchId = randomUUID();
      const documents = intake.chunks.map((rows, index) => ({
        _id: `${batchId} ${index}`,
        rows,
        unit: intake.file?.unit ?? null,
      }));
      while (documents.length > 0) await chunks.insertMany(documents.splice(0, CHUNKS_PER_INSERT));
      return batchId;
    },
    async get(batchId, index) {
      const chunk = await chunks.findOne({ _id: `${batchId} ${index}` });
      if (!chunk) throw new Error(`Chunk ${index} of the batch ${batchId} is not stored.`);
      return { rows: JSON.parse(chunk.rows) as StoredRow[], unit: chunk.unit };
    },
  };
}

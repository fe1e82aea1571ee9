import { expect, test } from "@jest/globals";
import { deliver, logOf, useDatabases } from "@retort/testing";
import { openSessionViews } from "./projection.js";

const database = useDatabases();
const finished = (index, row) => [
  `import-1-${index}`,
  { type: "ChunkFinished", sessionId: 1, index, rowCount: 250, errors: [{ row, cause: "bad" }] },
];

test("each row counts once, also when two replicas apply chunks that finished out of order", async () => {
  const { sessions, projection } = await openSessionViews(database());
  const commits = logOf([
    ["import-1", { type: "ImportStarted", sessionId: 1, rowCount: 600 }],
    finished(1, 300),
    finished(0, 7),
  ]);
  await Promise.all([
    deliver([projection], ["import", commits], ["import", commits]),
    deliver([projection], ...commits.map((commit) => ["import", [commit]])),
  ]);
  expect(await sessions.findOne()).toMatchObject({ remaining: 100, errorCount: 2, lastError: { row: 300 } });
});

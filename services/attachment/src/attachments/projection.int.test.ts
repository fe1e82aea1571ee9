import { expect, test } from "@jest/globals";
import { deliver, logOf, useDatabases } from "@retort/testing";
import { openAttachmentViews } from "./projection.js";

const database = useDatabases();

test("an attachment that comes twice is listed once", async () => {
  const { collection, projection } = await openAttachmentViews(database());
  const commits = logOf(
    ["a", "b"].map((id) => [id, { type: "AttachmentAdded", attachmentId: id, contentId: "c", files: [] }]),
  );
  await deliver([projection], ["attachment", commits.slice(0, 1)], ["attachment", commits], ["attachment", commits]);
  expect(await collection.find().toArray()).toMatchObject([
    { _id: "a", position: 1, rev: 1 },
    { _id: "b", position: 2, rev: 1 },
  ]);
});

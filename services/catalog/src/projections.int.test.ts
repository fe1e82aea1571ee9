import { expect, test } from "@jest/globals";
import { openCatalogCopy, openLocatorCopy } from "@retort/copies";
import { deliver, logOf, readModelsOf, useDatabases } from "@retort/testing";
import { openSectionViews } from "./outline/projection.js";
import { openProjectActivity } from "./projects/projection.js";

const database = useDatabases();
const hypothesis = (contentId, title) => ({ contentId, projectId: 1, title, description: null });
const tags = (contentId) => ({ type: "TagsAdded", contentId, kind: "hypothesis", projectId: 1, tags: ["t"] });
const catalog = logOf([
  [
    "outline",
    { type: "HypothesisCreated", ...hypothesis("kept", "Old") },
    { type: "HypothesisCreated", ...hypothesis("gone", "Gone") },
  ],
  ["outline", { type: "HypothesisChanged", ...hypothesis("kept", "New") }],
  ["outline", { type: "HypothesisDeleted", contentId: "gone" }],
]);
const tagging = logOf(
  [
    ["tags-kept", tags("kept")],
    ["tags-gone", tags("gone")],
  ],
  10,
);
const compound = logOf(
  [
    [
      "compound-c",
      {
        type: "CompoundCreated",
        projectId: 1,
        parentId: "gone",
        authorId: 2,
        private: false,
        virtualId: "V-1",
        substanceId: null,
      },
    ],
    ["compound-c", { type: "CompoundMoved", parentId: "kept" }],
    ["compound-c", { type: "StatusChanged", statusId: 2 }],
  ],
  20,
);

async function project(...batches) {
  const db = database();
  const [views, locators, copy] = await Promise.all([
    openSectionViews(db),
    openLocatorCopy(db, { key: { parentId: 1 } }),
    openCatalogCopy(db),
  ]);
  const activity = await openProjectActivity(db, locators);
  await deliver([...views.projections, locators.projection, copy.projection, ...activity.projections], ...batches);
  return readModelsOf(db);
}

test("the read models are the same when events come twice, one by one, and tags first", async () => {
  const inOrder = await project(["catalog", catalog], ["compound", compound], ["tagging", tagging]);
  const singly = (source, commits) => [...commits, ...commits].map((commit) => [source, [commit]]);
  expect(
    await project(...singly("tagging", tagging), ...singly("compound", compound), ...singly("catalog", catalog)),
  ).toEqual(inOrder);
  expect(inOrder["view.activity"]).toEqual([{ _id: 1, lastUsed: compound[2].time }]);
  expect(inOrder["view.compounds"]).toMatchObject([{ parentId: "kept", idKeys: ["v-1"] }]);
  expect(inOrder["view.sections"].filter(({ section }) => section)).toMatchObject([
    { section: { title: "New" }, tags: ["t"], createdAt: catalog[0].time, modifiedAt: tagging[0].time },
  ]);
});

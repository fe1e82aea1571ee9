import { afterAll, expect, test } from "@jest/globals";
import { openUserCopy } from "@retort/copies";
import { readSettings } from "@retort/service";
import { deliver, logOf, readModelsOf, useDatabases } from "@retort/testing";
import { openAnnotations } from "../history/projection.js";
import { openStructures } from "../structures/structures.js";
import { created } from "./compound.fixture.js";
import { compoundProjections, openCompoundViews } from "./projection.js";

const database = useDatabases();
const structures = openStructures(readSettings({ RETORT_THREADS: "1", RETORT_LIMIT_STRUCTURE_ATOMS: "5" }));
afterAll(structures.close);

const tags = (type, contentId, ...names) => [
  `tags-${contentId}`,
  { type, contentId, kind: "compound", projectId: 1, tags: names },
];
const logs = {
  compound: logOf([
    ["compound-kept", created()],
    ["compound-gone", created({ virtualId: "V-2" })],
    ["compound-kept", { type: "StructureChanged", source: "Oc1ccccc1" }, { type: "VisibilityChanged", private: true }],
    ["compound-gone", { type: "CompoundDeleted" }],
  ]),
  tagging: logOf(
    [tags("TagsAdded", "kept", "a", "b"), tags("TagsRemoved", "kept", "a"), tags("TagsAdded", "gone", "late")],
    10,
  ),
  attachment: logOf([["attachment-x", { type: "AttachmentAdded", attachmentId: "x", contentId: "kept" }]], 5),
  gateway: logOf(
    ["Old", "New"].map((displayName) => [
      "directory",
      { type: "UserChanged", userId: 2, username: "member", displayName },
    ]),
  ),
};

async function project(...runs) {
  const db = database();
  const [views, annotations, users] = await Promise.all([openCompoundViews(db), openAnnotations(db), openUserCopy(db)]);
  const projections = [...compoundProjections(views, structures), ...annotations.projections, users.projection];
  await Promise.all(runs.map((batches) => deliver(projections, ...batches)));
  return readModelsOf(db);
}

test("the read models are the same when events come twice, in another order, or from racing replicas", async () => {
  const batches = Object.entries(logs);
  const inOrder = await project(batches);
  const singly = batches
    .toReversed()
    .flatMap(([source, commits]) => [...commits, ...commits].map((commit) => [source, [commit]]));
  expect(await project(singly)).toEqual(inOrder);
  expect(await project(singly, batches, batches.toReversed())).toEqual(inOrder);
  expect(inOrder["view.compounds"]).toMatchObject([
    { _id: "gone", audience: -1, source: "", derived: null },
    // Phenol has more atoms than the limit now allows, but it was stored.
    {
      _id: "kept",
      ordinal: 1,
      audience: 2,
      tags: ["b"],
      modifiedAt: logs.tagging[1].time,
      derived: { properties: { Formula: "C6H6O" } },
    },
  ]);
  expect(inOrder["view.users"]).toMatchObject([{ displayName: "New" }]);
});

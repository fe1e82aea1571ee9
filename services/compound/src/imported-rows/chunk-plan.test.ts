import { expect, test } from "@jest/globals";
import { DEFAULT_LIMITS } from "@retort/contracts";
import { arrangeCatalog } from "@retort/copies";
import { aCaller } from "@retort/testing";
import { created, data } from "../compounds/compound.fixture.js";
import { evolve, NO_COMPOUND } from "../compounds/state.js";
import { virtualIdName } from "../compounds/virtual-ids.js";
import { planChunk } from "./chunk-plan.js";
import { identityName } from "./holders.js";

const blank = {
  ownerId: null,
  statusId: null,
  private: null,
  parentId: null,
  virtualId: null,
  substanceId: null,
  data: [],
  fields: [],
  tags: [],
};

function plan(given, { history = [], done = false, importer = aCaller() } = {}) {
  const rows = given.map((row, index) => ({
    ...blank,
    row: index + 1,
    projectId: 1,
    sourceSystem: null,
    externalId: "a",
    source: "CCO",
    ...row,
  }));
  const names = rows.flatMap((row) => [identityName(row), virtualIdName(row.virtualId ?? "")]);
  const holdings = new Map(names.map((name) => [name, { freeClaim: name }]));
  const compound = history.reduce((state, event) => evolve(state, event, { actor: { userId: 7 } }), NO_COMPOUND);
  if (history.length > 0)
    holdings.set(identityName(rows[0]), { held: { contentId: "old", compound, version: 1, done } });
  let made = 0;
  const catalog = arrangeCatalog([{ section: { contentId: "set", hypothesisId: "hypothesis" } }]);
  const facts = {
    importer,
    catalog,
    holdings,
    limits: DEFAULT_LIMITS,
    currentTags: new Map(),
    structureFaults: new Map([["bad", "Unreadable."]]),
  };
  return planChunk(rows, { ...facts, newContentId: () => `new ${++made}` });
}

test("a row that fails takes no virtual ID, and one that is taken fails its row", () => {
  const { edits, failures } = plan([
    { source: "bad", virtualId: "X" },
    { externalId: "b", virtualId: "X" },
    { externalId: "c", virtualId: "x" },
  ]);
  expect(edits.map(({ after }) => after.externalId)).toEqual(["b"]);
  expect(failures).toMatchObject([
    { row: 1, cause: "Unreadable." },
    { row: 3, cause: expect.stringMatching(/another compound/) },
  ]);
});

test("rows for one compound apply in order, and change nothing when sent again", () => {
  const rows = [
    { data: data({ Ki: 1 }), tags: ["x"] },
    { data: data({ Ki: 2 }), tags: ["y"] },
  ];
  const [first] = plan(rows).edits;
  expect(first).toMatchObject({ after: { data: data({ Ki: 2 }) }, tags: ["x", "y"] });
  expect(plan(rows, { history: first.events }).edits[0].events).toEqual([]);
});

test("a chunk that comes again does not undo an edit made since", () =>
  expect(
    plan([{ statusId: 1 }], { history: [created(), { type: "StatusChanged", statusId: 3 }], done: true }).edits[0]
      .events,
  ).toEqual([]));

test("naming only the hypothesis leaves a compound in its design set", () =>
  expect(plan([{ parentId: "hypothesis" }], { history: [created({ parentId: "set" })] }).edits[0].events).toEqual([]));

test("an ID in another case does not silently replace a structure", () =>
  expect(plan([{ externalId: "A", source: "CCN" }], { history: [created()] }).failures[0].cause).toMatch(
    /only in case/,
  ));

test("another's private compound is updated only by the script that imported it, and is not named", () => {
  const history = [created({ authorId: 9, private: true })];
  const script = (userId) => aCaller({ userId, permissions: ["IMPORT"] });
  expect(plan([{ private: false }], { history, importer: script(8) }).failures).toMatchObject([{ contentId: null }]);
  expect(plan([{ statusId: 2 }], { history, importer: script(7) }).edits[0].events).toEqual([
    { type: "StatusChanged", statusId: 2 },
  ]);
});

test("a member cannot take over another's compound", () =>
  expect(plan([{ ownerId: 2 }], { history: [created({ authorId: 9 })] }).failures).toMatchObject([
    { contentId: "old", cause: expect.stringMatching(/IMPORT/) },
  ]));

import { expect, test } from "@jest/globals";
import { aCaller, specify } from "@retort/testing";
import { decide, providePlaces } from "./decider.js";
import { evolve, outlineEvolution } from "./state.js";

const given = specify(outlineEvolution, decide);
const caller = aCaller({ memberOf: [1, 2] });
const hypothesis = (contentId, title, projectId = 1) => ({
  type: "HypothesisCreated",
  contentId,
  projectId,
  title,
  description: null,
});
const designSet = (contentId, title, hypothesisId) => ({
  ...hypothesis(contentId, title),
  type: "DesignSetCreated",
  hypothesisId,
});
const create = (title, projectId = 1) => ({ type: "CreateHypothesis", caller, contentId: "new", projectId, title });

test("a title is unique within its parent only", () => {
  given(hypothesis("h", "Hinge")).when(create("hinge ")).thenRefused("ALREADY_EXISTS");
  given(hypothesis("h", "Hinge"))
    .when(create("Hinge", 2))
    .thenExactly(hypothesis("new", "Hinge", 2));
});

test("deleting frees the title", () =>
  given(hypothesis("h", "Hinge"), { type: "HypothesisDeleted", contentId: "h" })
    .when(create("Hinge"))
    .thenExactly(hypothesis("new", "Hinge")));

test("a design set cannot move onto a title that is taken, or out of its project", () => {
  const history = [
    hypothesis("a", "A"),
    hypothesis("b", "B"),
    hypothesis("far", "F", 2),
    designSet("x", "Set", "a"),
    designSet("y", "set", "b"),
  ];
  given(...history)
    .when({ type: "ChangeDesignSet", caller, contentId: "x", hypothesisId: "b" })
    .thenRefused("ALREADY_EXISTS");
  given(...history)
    .when({ type: "ChangeDesignSet", caller, contentId: "x", hypothesisId: "far" })
    .thenRefused("INVALID_BODY");
});

test("only an empty hypothesis is deleted or moved", () => {
  const remove = { type: "Delete", kind: "hypothesis", caller, contentId: "h", holdsCompounds: false };
  given(hypothesis("h", "H"), designSet("d", "D", "h"))
    .when(remove)
    .thenRefused("NOT_EMPTY", /design sets/);
  given(hypothesis("h", "H"))
    .when({ ...remove, type: "ChangeHypothesis", projectId: 2, holdsCompounds: true })
    .thenRefused("NOT_EMPTY", /compounds/);
  given(hypothesis("h", "H")).when(remove).thenExactly({ type: "HypothesisDeleted", contentId: "h" });
});

test("an import's places are found, or created once", () => {
  const ids = ["one", "two"];
  const places = ["Set", "SET", null].map((designSetTitle) => ({
    projectId: 1,
    hypothesisTitle: "hinge",
    designSetTitle,
  }));
  const events = providePlaces("c", places, evolve(outlineEvolution.initial, hypothesis("h", "Hinge")), () =>
    ids.shift(),
  );
  expect(events[0]).toEqual(designSet("one", "Set", "h"));
  expect(events[1].places.map(({ parentId }) => parentId)).toEqual(["one", "one", "h"]);
});

import { test } from "@jest/globals";
import { DEFAULT_LIMITS } from "@retort/contracts";
import { aCaller, specify } from "@retort/testing";
import { created, data } from "./compound.fixture.js";
import { decide } from "./decider.js";
import { compoundEvolution } from "./state.js";

const given = specify(compoundEvolution, decide);
const change = (changes, more = {}) => ({
  type: "ChangeCompound",
  caller: aCaller(),
  id: "V-1",
  limits: DEFAULT_LIMITS,
  changes,
  ...more,
});
const recorded = (values) => ({ type: "DataRecorded", values: data(values) });

test("only what differs becomes an event", () =>
  given(created(), recorded({ a: 1, b: 2, c: 3 }))
    .when(change({ source: "CCO", statusId: 2, data: data({ a: 1, b: "2", c: null, d: null }) }))
    .thenExactly({ type: "StatusChanged", statusId: 2 }, recorded({ b: "2", c: null })));

test("an edit of an older version is refused", () =>
  given(created(), recorded({ a: 1 }))
    .when(change({ statusId: 2 }, { expected: [1] }))
    .thenRefused("VERSION_MISMATCH", /"2"/));

test("a deleted compound, and another's private one, are not there", () => {
  given(created(), { type: "CompoundDeleted" }).when(change({})).thenRefused("NOT_FOUND");
  given(created({ authorId: 9, private: true }))
    .when(change({}, { expected: [7] }))
    .thenRefused("NOT_FOUND");
});

test("a reader cannot write, and a member cannot hide another's compound", () => {
  given(created())
    .when(change({}, { caller: aCaller({ memberOf: [], openProjects: [1] }) }))
    .thenRefused("FORBIDDEN");
  given(created({ authorId: 9 }))
    .when(change({ private: true }))
    .thenRefused("FORBIDDEN");
});

test("values cannot outgrow a document, and can always be taken away", () => {
  const limits = { ...DEFAULT_LIMITS, dataBytes: 50 };
  const full = [created(), recorded({ a: "x".repeat(60), b: 1 })];
  given(...full)
    .when(change({ data: data({ c: 1 }) }, { limits }))
    .thenRefused("TOO_LARGE");
  given(...full)
    .when(change({ data: data({ b: null }) }, { limits }))
    .thenExactly(recorded({ b: null }));
});

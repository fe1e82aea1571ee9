import { test } from "@jest/globals";
import { DEFAULT_LIMITS } from "@retort/contracts";
import { specify } from "@retort/testing";
import { decide, tagEvolution } from "./decider.js";

const given = specify(tagEvolution, decide);
const target = { contentId: "c", kind: "compound", projectId: 1 };
const added = (...tags) => ({ type: "TagsAdded", ...target, tags });
const removed = (...tags) => ({ type: "TagsRemoved", ...target, tags });
const command = (type, ...tags) => ({ type, target, tags, limits: { ...DEFAULT_LIMITS, tags: 3 } });

test("adding stores only what is new", () =>
  given(added("a"))
    .when(command("AddTags", "a", "b"))
    .thenExactly(added("b")));
test("adding what is there stores nothing", () => given(added("a")).when(command("AddTags", "a")).thenExactly());
test("replacing leaves alone what stays", () =>
  given(added("a", "b"))
    .when(command("ReplaceTags", "b", "c"))
    .thenExactly(removed("a"), added("c")));
test("replacing with none removes all", () =>
  given(added("a", "b")).when(command("ReplaceTags")).thenExactly(removed("a", "b")));
test("removing ignores what is not there", () =>
  given(added("a", "b"))
    .when(command("RemoveTags", "b", "z"))
    .thenExactly(removed("b")));
test("the limit counts the tags already there", () =>
  given(added("a", "b"))
    .when(command("AddTags", "c", "d"))
    .thenRefused("LIMIT_EXCEEDED", /RETORT_LIMIT_TAGS/));

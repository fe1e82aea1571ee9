import { expect, test } from "@jest/globals";
import { decide } from "./decider.js";

const about = {
  attachmentId: "a",
  contentId: "c",
  projectId: 1,
  authorName: "Member",
  visibility: "public",
  files: [],
};

test("a comment is kept as typed, and a link trimmed", () =>
  expect(decide({ ...about, comment: " two\nlines ", link: " https://example.org/a " })).toEqual([
    { type: "AttachmentAdded", ...about, comment: " two\nlines ", link: "https://example.org/a" },
  ]));

test.each(["http://example.org", "javascript:alert(1)", "https:example.org", "https://", "https://exa\nmple.org"])(
  "%j is no link",
  (link) => expect(() => decide({ ...about, link })).toThrow(/https:\/\//),
);

test("there must be something to attach", () =>
  expect(() => decide({ ...about, comment: " " })).toThrow(/nothing to attach/));

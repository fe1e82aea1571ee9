import { expect, test } from "@jest/globals";
import { aCaller } from "@retort/testing";
import { canReadAttachment, canReadCompound, canWriteProject } from "./index.js";

const outsider = { memberOf: [] };

test.each([
  // who, reads shared, reads another's private, reads internal, writes
  ["a member", {}, true, false, true, true],
  ["the author", { userId: 9 }, true, true, true, true],
  ["an author who has left", { userId: 9, ...outsider }, false, false, false, false],
  ["an outsider", outsider, false, false, false, false],
  ["a visitor of an open project", { ...outsider, openProjects: [1] }, true, false, false, false],
  ["READ_ALL", { ...outsider, permissions: ["READ_ALL"] }, true, false, false, false],
  ["IMPORT", { ...outsider, permissions: ["IMPORT"] }, false, false, false, false],
  ["ADMIN", { ...outsider, permissions: ["ADMIN"] }, true, true, true, true],
])("%s", (_who, changes, ...expected) => {
  const caller = aCaller(changes);
  expect([
    canReadCompound(caller, { projectId: 1, authorId: 9, private: false }),
    canReadCompound(caller, { projectId: 1, authorId: 9, private: true }),
    canReadAttachment(caller, { projectId: 1, visibility: "internal" }),
    canWriteProject(caller, 1),
  ]).toEqual(expected);
});

import { expect, test } from "@jest/globals";
import { check } from "./checker.js";

function sound() {
  const acknowledged = { outcome: "acknowledged", statuses: [200] };
  return {
    history: [
      { kind: "create", token: "c", ...acknowledged, seen: true, id: "V-1" },
      { kind: "tag", token: "pending", ...acknowledged, pending: true, seen: false },
      { kind: "data", token: "maybe", outcome: "unknown", statuses: [503] },
      { kind: "attach", token: "no", outcome: "refused", statuses: [404] },
      { kind: "import", token: "i", ...acknowledged, session: 1, rows: { good: ["a", "b"], bad: ["x"] } },
      { kind: "import", token: "j", outcome: "unknown", statuses: [], rows: { good: ["d", "e"], bad: [] } },
    ],
    tokens: ["c", "pending", "a", "b"],
    ids: [
      ["V-1", "c"],
      ["V-2", "a"],
      ["V-3", "b"],
    ],
    imports: { 1: { total_count: 3, remaining_count: 0, error_count: 1, failed: ["x"] } },
  };
}

function checkAfter(change) {
  const run = sound();
  change(run);
  return check(run.history, run);
}

test("a sound history passes, with or without the writes whose fate is unknown", () => {
  expect(checkAfter(() => undefined)).toEqual([]);
  expect(checkAfter(({ tokens }) => tokens.push("maybe", "d", "e"))).toEqual([]);
});

test.each([
  ["The acknowledged create c is there 0 times.", ({ tokens }) => tokens.shift()],
  ["The acknowledged tag pending is there 2 times.", ({ tokens }) => tokens.push("pending")],
  ["The unknown data maybe is there 2 times.", ({ tokens }) => tokens.push("maybe", "maybe")],
  ["The refused attach no is there 1 times.", ({ tokens }) => tokens.push("no")],
  ["The acknowledged create c did not show in the next read.", ({ history }) => (history[0].seen = false)],
  ["The unknown data maybe was answered with a 500.", ({ history }) => history[2].statuses.push(500)],
  ["The acknowledged create c was given V-2, which is not its ID.", ({ history }) => (history[0].id = "V-2")],
  ["The acknowledged import i has its rows 1 or 0 times.", ({ tokens }) => tokens.pop()],
  ["The acknowledged import i has its rows 1 or 2 times.", ({ tokens }) => tokens.push("b")],
  ["The unknown import j has its rows 1 or 0 times.", ({ tokens }) => tokens.push("d")],
  ["The acknowledged import i stored a bad row.", ({ tokens }) => tokens.push("x")],
  ["The acknowledged import i did not count each row once.", ({ imports }) => (imports[1].error_count = 2)],
  ["The acknowledged import i did not count each row once.", ({ imports }) => delete imports[1]],
  ["Import 1 has not ended.", ({ imports }) => (imports[1].remaining_count = 1)],
  ["V-2 was given 2 times.", ({ ids }) => (ids[2][0] = "V-2")],
  ["Import session 1 was given 2 times.", ({ history }) => (history[5].session = 1)],
  ["Nobody wrote ghost.", ({ tokens }) => tokens.push("ghost")],
])("it says: %s", (sentence, change) => expect(checkAfter(change)).toEqual([sentence]));

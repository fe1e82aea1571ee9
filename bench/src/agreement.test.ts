import { expect, test } from "@jest/globals";
import { disagreements } from "./agreement.js";
import { sample } from "./inputs.js";
import { describeRace } from "./report.js";

const claim = (contender, rows, unscreened) => ({ contender, answer: { rows, ms: 1 }, unscreened });
const evenRowsMatch = (rows) => rows.map((row) => row % 2 === 0);

test("answers in another order agree", async () => {
  expect(await disagreements("C", [claim("a", [2, 4]), claim("b", Uint32Array.of(4, 2))], evenRowsMatch)).toEqual([]);
});

test("the blame falls on whoever differs from the judge, with the cause", async () => {
  const claims = [claim("engine", [1, 2, 4, 6]), claim("peer", [2], async () => [4])];
  expect(await disagreements("C", claims, evenRowsMatch)).toMatchObject([
    { contender: "engine", cause: expect.stringMatching(/refuses/), rows: [1] },
    { contender: "peer", cause: expect.stringMatching(/screen/), rows: [4] },
    { contender: "peer", cause: expect.stringMatching(/misses/), rows: [6] },
  ]);
});

test("a ratio is the peer's time over ours", () => {
  const times = [
    { name: "engine", isPeer: false, ms: [1, 1, 3, 7] },
    { name: "peer", isPeer: true, ms: [10, 10, 10, 90] },
  ];
  const report = describeRace({ title: "", times, hits: 0, unreadable: [], disagreements: [] }, []);
  expect(report.replace(/ +/g, " ")).toContain("| peer | 10 | 30 | 5 | 10 |");
});

test("a sample is spread over the whole list", () => {
  expect(sample([0, 1, 2, 3, 4, 5, 6], 3)).toEqual([0, 2, 4]);
  expect(sample([0, 1], 5)).toEqual([0, 1]);
});

import { expect, test } from "@jest/globals";
import { rowsInView } from "./rows-in-view.js";

test("a list that fits has its rows at their true heights", () => {
  const { places, height, topOf } = rowsInView({ top: 1000, height: 200 }, 100, 101, 2);
  expect([places[0], places.at(-1), height, topOf(21)]).toEqual([16, 27, 5100, 1000]);
});

test.each([100_000, 2_000_000])("%d cards can be scrolled from the first to the last, with no gap", (total) => {
  const at = (top: number) => rowsInView({ top, height: 800 }, 192, total);
  const { height } = at(0);
  const bottom = height - 800;
  expect(height).toBeLessThan(2 ** 24);
  expect([at(0).topOf(0), at(bottom).places.at(-1), at(bottom).topOf(total)]).toEqual([0, total - 1, height]);
  for (const top of [0, 1, 1999, 2001, 7_000_000, bottom - 2001, bottom - 1, bottom]) {
    const { places, topOf } = at(top);
    const [from, to] = [topOf(places[0] ?? NaN), topOf((places.at(-1) ?? NaN) + 1)];
    expect([from >= 0, from <= top, to >= top + 800, to <= height]).toEqual([true, true, true, true]);
  }
});

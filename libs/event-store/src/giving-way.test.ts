import { setImmediate as nextTurn } from "node:timers/promises";
import { afterEach, expect, jest, test } from "@jest/globals";
import { claimRightOfWay, giveWay } from "./giving-way.js";

afterEach(() => jest.restoreAllMocks());

test("a large batch waits for a read, and a small one does not", async () => {
  jest.spyOn(performance, "now").mockReturnValue(0);
  const order = [];
  const release = claimRightOfWay();
  const batches = [500, 1].map((items) => giveWay(items).then(() => order.push(items)));
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  order.push("read");
  release();
  await Promise.all(batches);
  expect(order).toEqual([1, "read", 500]);
});

test("a read that never ends does not stop the batches", async () => {
  const release = claimRightOfWay();
  await expect(giveWay(500)).resolves.toBeUndefined();
  release();
});

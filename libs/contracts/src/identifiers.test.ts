import { afterEach, expect, jest, test } from "@jest/globals";
import { isContentId, newContentId } from "./identifiers.js";

afterEach(() => jest.restoreAllMocks());

test("content IDs made together share a beginning, and differ", () => {
  const now = jest.spyOn(Date, "now").mockReturnValue(10_000 * (2 ** 16 + 0xab));
  const ids = Array.from({ length: 100 }, newContentId);
  expect(ids.filter((id) => isContentId(id) && id.startsWith("00ab"))).toHaveLength(100);
  expect(new Set(ids).size).toBe(100);
  now.mockReturnValue(10_000 * 0xac);
  expect(newContentId()).toMatch(/^00ac/);
});

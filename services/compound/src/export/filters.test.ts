import { expect, test } from "@jest/globals";
import { spanStart } from "./filters.js";

test.each([
  ["1d", "2024-03-01", "2024-02-29"],
  ["1w", "2024-03-03", "2024-02-25"],
  ["1m", "2024-03-31", "2024-02-29"],
  ["3m", "2024-01-15", "2023-10-15"],
  ["1y", "2024-02-29", "2023-02-28"],
  ["10y", "2024-06-30", "2014-06-30"],
])("%s before %s is %s", (span, now, start) =>
  expect(spanStart(span, new Date(`${now}T10:00Z`))).toEqual(new Date(`${start}T10:00Z`)),
);

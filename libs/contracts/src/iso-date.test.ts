import { expect, test } from "@jest/globals";
import { parseIsoDate } from "./iso-date.js";

test.each([
  ["2024-02-29", "2024-02-29T00:00:00.000Z"],
  ["2024-03-31T14:30", "2024-03-31T14:30:00.000Z"],
  ["2024-03-31 14:30:05.1234567Z", "2024-03-31T14:30:05.123Z"],
  ["2024-03-31T14:30:00+02:00", "2024-03-31T12:30:00.000Z"],
  ["2024-03-31T14:30:00 02:00", "2024-03-31T12:30:00.000Z"],
  ["2024-03-31T23:30:00-0130", "2024-04-01T01:00:00.000Z"],
])("%s is %s", (text, moment) => expect(parseIsoDate(text).toISOString()).toBe(moment));

test.each(["2023-02-29", "2024-13-01", "01/02/2024", "2024-03-31T25:00", "2024-03-31T10:00+25:00", "yesterday", "1"])(
  "%s is no date",
  (text) => expect(parseIsoDate(text)).toBeUndefined(),
);

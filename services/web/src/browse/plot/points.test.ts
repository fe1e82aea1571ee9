import { expect, test } from "@jest/globals";
import type { Compound } from "../../api/client.js";
import { axisOf } from "./points.js";

test.each([
  [[0.1, "<10", 5000], null, true],
  [[0.1, 5000], "0", false],
  [[0, 0.1, 5000], null, false],
  [[5.2, 9.1], null, false],
  [[5.2, 9.1], "1", true],
  [[], null, false],
])("an axis for %j, asked as %j, is logarithmic: %j", (values, asked, log) => {
  const compounds = values.map((Ki) => ({ Ki }) as unknown as Compound);
  expect(axisOf(compounds, "Ki", asked)).toEqual({ column: "Ki", log });
});

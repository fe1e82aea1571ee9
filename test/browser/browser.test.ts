import { describe, test } from "@jest/globals";
import { describeSkipped } from "@retort/testing/corpus";
import { administration } from "./administration.js";
import { boardAndPlot } from "./board-and-plot.js";
import { browsing } from "./browsing.js";
import { findChromium } from "./chromium.js";
import { compoundPage } from "./compound-page.js";
import { designing } from "./designing.js";
import { importing } from "./importing.js";
import { searching } from "./searching.js";
import { serving } from "./serving.js";
import { signingIn } from "./signing-in.js";
import { useStage } from "./stage.js";

const TOPICS = {
  serving,
  signingIn,
  browsing,
  searching,
  designing,
  compoundPage,
  boardAndPlot,
  importing,
  administration,
};
const NO_BROWSER = "no Chromium was found or could be installed; name one in RETORT_BROWSER";

const browser = findChromium();
if (browser) {
  const stage = useStage(browser);
  for (const [name, declare] of Object.entries(TOPICS)) describe(name, () => declare(stage));
} else if (process.env.CI === "true") {
  test("the web app", () => Promise.reject(new Error(`Under CI these tests may not be skipped, but ${NO_BROWSER}.`)));
} else {
  describeSkipped("the web app", NO_BROWSER);
}

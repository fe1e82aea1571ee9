import { expect, test } from "@jest/globals";
import { ketcherOf } from "./ketcher.js";
import { expectListed, loadSeries, NAMES } from "./series.js";
import { button, expectAccessible, expectTexts, field, see, type Stage } from "./stage.js";

export function searching(stage: Stage) {
  test("the search box takes SMILES, SMARTS and IDs, and loads no editor", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(await loadSeries(lab), lab.chemist);
    const search = async (text: string) => {
      await field(page, "Search").fill(text);
      await page.keyboard.press("Enter");
    };
    await expectListed(page, NAMES);
    await page.keyboard.press("/");
    await page.keyboard.type("[CX3](=O)[OX2H1]\n");
    await expectListed(page, ["aspirin", "benzoic", "alanine"]);
    const picture = new URL(await page.getByAltText("Structure of aspirin").getAttribute("src"), page.url());
    const ellipses = async () => (await (await page.request.get(picture.href)).text()).split("<ellipse").length - 1;
    expect(await ellipses()).toBe(3);

    await search("Pyridine ethanol");
    await expectListed(page, ["ethanol", "pyridine"]);
    await search("FILE-ALANINE");
    await expectListed(page, ["alanine"]);
    await field(page, "Search type").selectOption("Similarity");
    await search("c1ccccc1C(O)=O");
    await field(page, "Least similarity").selectOption("0.3");
    await expectListed(page, ["benzoic", "aspirin"]);
    await see(page, "1.00");

    stage.expectRefusals(400);
    await search("c1cc(");
    await see(page, "This search cannot be read");
    await search("VXN-9999999");
    await see(page, "No compound matches");
    const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    expect(loaded.filter((name) => /sketcher|indigo/.test(name))).toEqual([]);
  });

  test("a query drawn in Ketcher finds its hits, also from the address", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(await loadSeries(lab), lab.chemist);
    await button(page, "Draw").click();
    await (await ketcherOf(page)).drawBenzene();
    await expectTexts(page.getByRole("dialog").getByRole("option"), ["Substructure", "Similarity", "Same compound"]);
    await expectAccessible(page);
    await button(page, "Search").click();
    await expectListed(page, ["aspirin", "benzoic"]);
    await page.reload();
    await see(page, "Drawn structure");
    await expectListed(page, ["aspirin", "benzoic"]);
  });
}

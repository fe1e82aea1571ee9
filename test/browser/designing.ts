import { expect, test } from "@jest/globals";
import { connect } from "../support/client.js";
import { ketcherOf } from "./ketcher.js";
import { loadSeries } from "./series.js";
import { button, expectAccessible, expectTexts, field, MARKUP, region, see, type Stage } from "./stage.js";

// From PubChem.
const BENZENE = "UHOVQNZJYSORNB-UHFFFAOYSA-N";
const L_ALANINE = "QNAYBMKLOCPYGJ-REOHCLBHSA-N";

export function designing(stage: Stage) {
  test("drawing shows properties, duplicates and neighbours, and saves what is drawn", async () => {
    const lab = await stage.newLab();
    await loadSeries(lab);
    const page = await stage.open("/new/compound/", lab.chemist);
    const ketcher = await ketcherOf(page);
    const mass = region(page, "Properties").getByRole("row", { name: /^Mass/ }).getByRole("cell");
    await ketcher.drawBenzene();
    await expectTexts(mass, ["78.1"]);
    await see(page, "No other compound that you can see has this structure.");
    await ketcher.replaceAtom(0, "N");
    await expectTexts(mass, ["79.1"]);
    await see(page, "Already in the hub as pyridine");
    await see(region(page, "Nearest neighbours"), /pyridine.*Similarity1\.00IC50300/);
    await expectAccessible(page);

    await page.reload();
    await see(page, "Your unsaved drawing is back.");
    await see(page, "Already in the hub as pyridine");
    await field(page, "Design set").selectOption({ label: "Others" });
    await (await ketcherOf(page)).replaceAtom(0, "C");
    await button(page, "Save compound").click();
    await page.waitForURL(/\/compounds\/find\//);
    expect(await lab.read(page.url().split("/").at(-1))).toMatchObject({
      InChIKey: BENZENE,
      designset_title: "Others",
    });
  });

  test("starting from a compound keeps its stereo, and shows how the properties change", async () => {
    const lab = await stage.newLab();
    await loadSeries(lab);
    const page = await stage.open("/compounds/find/alanine", lab.chemist);
    await page.getByRole("link", { name: "Start from this compound" }).click();
    const ketcher = await ketcherOf(page);
    const mass = region(page, "Properties").getByRole("row", { name: /^Mass/ }).getByRole("cell");
    await ketcher.replaceAtom(2, "O");
    await expectTexts(mass, ["89.1", "90.1", "+1.0"]);
    await ketcher.replaceAtom(2, "N");
    await see(page, "Already in the hub as alanine");
    await button(page, "Save compound").click();
    await page.waitForURL(/\/compounds\/find\//);
    // Ketcher marks the centre as absolute explicitly.
    const source = "C[C@H](N)C(=O)O |a:1|";
    const [, copy] = await lab.compounds({ structure: L_ALANINE, searchType: "dup", format: "cxsmiles:u" });
    expect(copy).toMatchObject({ source, designset_title: "Acids" });
    await expectTexts(region(page, "Structure and properties").locator("code"), [source, L_ALANINE]);
  });

  test("a structure edit that was overtaken is not saved unasked", async () => {
    const lab = await stage.newLab();
    const { content_id } = await lab.create("CCC");
    const page = await stage.open(`/new/compound?edit=${content_id}`, lab.chemist);
    await (await ketcherOf(page)).replaceAtom(0, "O");
    await lab.chemist.patch(`/api/compounds/${content_id}`, { source: "CCN" });
    stage.expectRefusals(412);
    await button(page, "Save structure").click();
    await see(page, "someone else has changed this structure");
    expect((await lab.read(content_id)).source).toBe("CCN");
    await button(page, "Save structure").click();
    await see(page, "changed the structure");
    expect((await lab.read(content_id)).source).toBe("CCO");
  });

  test("an upload is reviewed and saved, and an expired link is explained", async () => {
    const lab = await stage.newLab();
    await lab.create("CCO");
    const structures = `CCO known\nC[C@H](N)C(=O)O ${MARKUP}\nC1CC broken\n`;
    const { url } = await connect(stage.hub.url).post("/upload/api", { structures });
    const page = await stage.open(url, lab.chemist);
    await see(page, "1 record could not be read");
    await see(page, "Already in the hub as VXN-");
    await expectAccessible(page);
    await page.getByRole("checkbox", { name: "known" }).uncheck();
    await button(page, "Save 1 compound").click();
    await see(page, "1 of 1 saved");
    expect(await lab.compounds()).toMatchObject([{ source: "CCO" }, { InChIKey: L_ALANINE, Name: MARKUP }]);

    stage.expectRefusals(404);
    await page.goto("/new/compound/?cache=gone");
    await see(page, "This link has expired");
  });
}

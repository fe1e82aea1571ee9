import { expect, test } from "@jest/globals";
import { loadSeries } from "./series.js";
import { button, expectAccessible, expectTexts, field, region, see, type Stage } from "./stage.js";

export function boardAndPlot(stage: Stage) {
  test("a card changes status by dragging or by keyboard, but not over someone else's change", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(`${await loadSeries(lab)}&view=board`, lab.chemist);
    const cards = (status: string) => region(page, status).getByRole("link");
    await expectTexts(page.locator(".lane h2 .muted"), ["5", "0", "0", "0", "0", "0", "0"]);
    await page.locator("[draggable=true]", { hasText: "ethanol" }).dragTo(region(page, "Approved"));
    await expectTexts(cards("Approved"), ["ethanol"]);
    expect((await lab.read("ethanol")).status).toBe("Approved");
    await button(page, "Move ethanol to In synthesis").press("Enter");
    await expectTexts(cards("In synthesis"), ["ethanol"]);
    await page.keyboard.press("Enter");
    await expectTexts(cards("Synthesized"), ["ethanol"]);
    await expectAccessible(page);

    await lab.admin.patch(`/api/compounds/${(await lab.read("aspirin")).content_id}`, { status_label: "Rejected" });
    await button(page, "Move aspirin to Ready for review").click();
    await see(page, "someone else has just set it to Rejected");
    await expectTexts(cards("Rejected"), ["aspirin"]);
  });

  test("the plot shows a structure on hover, and selects by brush", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(`${await loadSeries(lab)}&view=plot`, lab.chemist);
    await field(page, "X axis").selectOption("Mass");
    await see(page, "1 compound left out");
    const plot = page.getByRole("application", { name: "IC50 against Mass" });
    await plot.press("ArrowLeft");
    await see(page.getByRole("tooltip"), "aspirin");
    const dot = await plot.locator("circle").boundingBox();
    await plot.press("ArrowRight");
    await see(page.getByRole("tooltip"), "pyridine");
    await page.mouse.move(dot.x + dot.width / 2, dot.y + dot.height / 2);
    await page.getByRole("tooltip").getByAltText("Structure of aspirin").waitFor();

    // Masses run from 79 to 180, so this takes those below about 105.
    const { x, y, width, height } = await plot.boundingBox();
    await page.mouse.move(x + 5, y + 5);
    await page.mouse.down();
    await page.mouse.move(x + width * 0.3, y + height - 5, { steps: 3 });
    await page.mouse.up();
    await expectTexts(region(page, "Selected compounds").getByRole("link"), ["pyridine", "alanine"]);
    await see(page, "2 selected");
    await expectAccessible(page);
  });
}

import { expect, test } from "@jest/globals";
import { expectListed } from "./series.js";
import { button, expectAccessible, expectTexts, field, MARKUP, region, see, type Stage } from "./stage.js";

const FILE = `smiles,Cpd,Reg,IC50,Price\nCCO,A1,R-1,5,1\nC1CC,${MARKUP},R-2,6,2\nc1ccccc1,A3,R-3,<10,3\n`;

export function importing(stage: Stage) {
  test("a dropped file is previewed, mapped and imported, with its row errors", async () => {
    const lab = await stage.newLab();
    const page = await stage.open("/import", lab.chemist);
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "plate.csv"));
      return transfer;
    }, FILE);
    await page.getByText("Drop a file here").dispatchEvent("drop", { dataTransfer });
    await see(region(page, "Preview"), "unclosed ring");
    await field(page, "Use of Cpd").selectOption("External ID");
    await field(page, "Use of Reg").selectOption("Substance ID");
    await field(page, "Use of Price").selectOption("Leave out");
    await field(page, "Data name of IC50").fill("IC50 (nM)");
    await field(page, "Design set").fill("Plate 1");
    await field(page, "Tags").fill("plate, new");
    await expectTexts(region(page, "Preview").getByRole("columnheader"), [
      "Row",
      "Structure",
      "External ID",
      "Cpd",
      "IC50 (nM)",
    ]);
    await expectAccessible(page);
    expect(await lab.compounds()).toEqual([]);

    await button(page, "Import 3 rows").click();
    await see(page, "2 of 3 rows imported, 1 failed.");
    await expectTexts(region(page, "Row errors").getByRole("cell"), [
      "3",
      MARKUP,
      expect.stringContaining("unclosed ring"),
    ]);
    expect(await page.getByRole("progressbar").evaluate((bar) => bar.position)).toBe(1);
    const compounds = await lab.compounds();
    expect(compounds).toMatchObject([
      { external_id: "A1", "IC50 (nM)": 5, designset_title: "Plate 1", tags: ["plate", "new"] },
      { external_id: "A3", "IC50 (nM)": "<10" },
    ]);
    expect(compounds[0]).not.toHaveProperty("Price");
    await page.getByRole("link", { name: "Show the compounds" }).click();
    await expectListed(page, ["R-1", "R-3"]);
    await page.getByRole("link", { name: "Plate 1" }).waitFor();
  });
}

import { readFile } from "node:fs/promises";
import { expect, test } from "@jest/globals";
import { pluck } from "../support/client.js";
import { expectListed, loadSeries, NAMES } from "./series.js";
import { button, expectAccessible, expectTexts, field, MARKUP, see, type Stage } from "./stage.js";

export function browsing(stage: Stage) {
  test("the place, filters, order and columns live in the address, and the view downloads", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(await loadSeries(lab), lab.chemist);
    await expectListed(page, NAMES);
    await expectAccessible(page);
    await page.getByRole("link", { name: "Acids" }).click();
    await expectListed(page, ["aspirin", "benzoic", "alanine"]);
    await button(page, "Filter").click();
    await field(page, "Column").selectOption("IC50");
    await field(page, "Value").fill("100");
    await page.keyboard.press("Enter");
    await page.getByRole("link", { name: "Table" }).click();
    await button(page, "IC50").click();
    await button(page, "Columns").click();
    await page.getByRole("checkbox", { name: "Formula" }).click();
    await page.reload();
    await expectListed(page, ["alanine", "benzoic"]);
    await see(page, "C3H7NO2");
    await expectAccessible(page);

    const download = async (name: RegExp) => {
      await button(page, "Download").click();
      const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]);
      return readFile(await file.path(), "latin1");
    };
    for (const text of [await download(/SDF/), await download(/CSV/)])
      expect([...new Set(text.match(new RegExp(NAMES.join("|"), "g")))]).toEqual(["alanine", "benzoic"]);
    expect(await download(/XLSX/)).toMatch(/^PK.*xl\/workbook/s);

    await button(page, "Remove IC50 < 100").click();
    await expectListed(page, ["alanine", "benzoic", "aspirin"]);
  });

  test("a selection is tagged, assigned and moved", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(await loadSeries(lab), lab.chemist);
    await page.getByLabel("Select ethanol").click();
    await page.getByLabel("Select pyridine").click({ modifiers: ["Shift"] });
    await see(page, "3 selected");
    const apply = async (action: string, answer: () => Promise<unknown>) => {
      await button(page, action).click();
      await answer();
      await button(page, "Apply").click();
      await page.getByRole("dialog").waitFor({ state: "detached" });
    };
    await apply("Tag", () => field(page, "Tag to add").fill(MARKUP));
    await apply("Assign", () => field(page, "Assignee").selectOption(lab.chemist.username));
    const picked = ["ethanol", "benzoic", "pyridine"];
    expect(pluck(await lab.compounds({ tags: MARKUP }), "id")).toEqual(picked);
    expect(pluck(await lab.compounds({ assignee_username: lab.chemist.username }), "id")).toEqual(picked);
    await button(page, "Select all 5").click();
    await see(page, "5 selected");
    await apply("Move", () => field(page, "Design set").selectOption({ label: "Others" }));
    expect(pluck(await lab.compounds({ designset: "Others" }), "id")).toEqual(NAMES);
    await page.getByRole("link", { name: "Table" }).click();
    await expectTexts(page.locator("td .chip"), [MARKUP, MARKUP, MARKUP]);
  });

  test("a long list holds only what is in view, and is found again where it was left", async () => {
    const lab = await stage.newLab();
    await lab.load(Array.from({ length: 450 }, (_, at) => lab.row(at, "CCO", { substance_id: `LONG-${at}` })));
    const page = await stage.open(`/compounds?project_id=${lab.project_id}`, lab.chemist);
    const last = page.getByRole("link", { name: "LONG-449" });
    for (const view of ["Grid", "Table"]) {
      await page.getByRole("link", { name: view }).click();
      await page
        .getByRole(view === "Grid" ? "list" : "table", { name: "Compounds" })
        .getByText("LONG-0")
        .waitFor();
      await page.locator(".scroller").evaluate((list) => list.scrollTo(0, list.scrollHeight));
      await last.waitFor();
      expect(await page.locator("img.structure").count()).toBeLessThan(40);
    }
    await last.click();
    await page.getByRole("heading", { name: "LONG-449" }).waitFor();
    await page.goBack();
    await page.getByRole("table").getByText("LONG-449").waitFor();
  });

  test("a list that cannot be read says why, and can be tried again", async () => {
    const lab = await stage.newLab();
    const page = await stage.open(await loadSeries(lab), lab.chemist);
    await expectListed(page, NAMES);
    await page.route("**/api/compounds/export", (route) => route.abort());
    await page.getByRole("link", { name: "Others" }).click();
    await see(page.getByRole("alert"), "The hub cannot be reached");
    expect(stage.takeFaults()).toEqual(Array(3).fill(expect.stringContaining("net::ERR_FAILED")));
    await page.unrouteAll();
    await button(page, "Try again").click();
    await expectListed(page, ["ethanol", "pyridine"]);
  });

  test("a member makes, renames and deletes hypotheses and design sets", async () => {
    const lab = await stage.newLab();
    const page = await stage.open("/", lab.chemist);
    await see(page, "No compounds here yet");
    const name = async (opener: string, title: string) => {
      await button(page, opener).click();
      await field(page, "Title").fill(title);
      await page.keyboard.press("Enter");
      await page.getByRole("dialog").waitFor({ state: "detached" });
      await page.getByRole("link", { name: title }).click();
    };
    await name("New hypothesis", MARKUP);
    await name(`New design set in ${MARKUP}`, "Amides");
    await name("Edit Amides", "Ureas");
    await expectAccessible(page);
    expect(await lab.chemist.get("/api/designsets")).toMatchObject([{ title: "Ureas", parent_title: MARKUP }]);
    await button(page, "Edit Ureas").click();
    await button(page, "Delete").click();
    await expectTexts(page.getByRole("heading", { level: 1 }), [MARKUP]);
    expect(await lab.chemist.get("/api/designsets")).toEqual([]);
  });
}

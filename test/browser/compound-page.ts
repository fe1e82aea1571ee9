import { expect, test } from "@jest/globals";
import type { Page } from "playwright-core";
import { unique } from "../support/lab.js";
import { png } from "../support/pictures.js";
import { button, expectAccessible, expectTexts, field, MARKUP, region, see, soon, type Stage } from "./stage.js";

const opener = (page: Page, label: string) => page.getByRole("button", { name: `Edit ${label}:` });

async function edit(page: Page, label: string, value: string) {
  await opener(page, label).click();
  const editor = field(page, label);
  await ((await editor.evaluate(({ tagName }) => tagName)) === "SELECT"
    ? editor.selectOption(value)
    : editor.fill(value));
  await button(page, "Save").click();
  await opener(page, label).waitFor();
}

export function compoundPage(stage: Stage) {
  test("everything is edited in place, and the history says who did it", async () => {
    const lab = await stage.newLab();
    const { id } = await lab.create("CC(=O)Oc1ccccc1C(=O)O");
    const { name } = await lab.admin.post("/api/fields", {
      name: unique("risk"),
      label: "Risk",
      type: "choice",
      choices: ["low", "high"],
    });
    await lab.chemist.post(`/api/compounds/${id}/data`, { column: "Mass", value: 181 });
    const page = await stage.open(`/compounds/find/${id}`, lab.chemist);
    await see(page, "BSYNRYMUTXBXSQ-UHFFFAOYSA-N");
    await edit(page, "Status", "Approved");
    await edit(page, "Substance ID", "REG/1");
    await edit(page, "Risk", "high");
    await edit(page, "Mass", "180.5");
    await field(page, "Data name").fill("IC50");
    await field(page, "Data value").fill("<10");
    await page.keyboard.press("Enter");
    await opener(page, "IC50").waitFor();
    await field(page, "New tag").fill(MARKUP);
    await page.keyboard.press("Enter");
    await button(page, `Remove ${MARKUP}`).waitFor();
    expect(await lab.read(id)).toMatchObject({
      id: "REG/1",
      status: "Approved",
      [name]: "high",
      "data.Mass": 180.5,
      IC50: "<10",
      tags: [MARKUP],
    });
    await button(page, `Remove ${MARKUP}`).click();

    const sentences = [
      `untagged ${MARKUP}`,
      `tagged it ${MARKUP}`,
      "set IC50 to <10",
      "set Mass to 180.5",
      `set ${name} to high`,
      "set the substance ID to REG/1",
      "set the status to Approved",
      "set Mass to 181",
      `created it as ${id}`,
    ];
    await expectTexts(
      region(page, "History").locator("li > span"),
      sentences.map((text) => `${lab.chemist.username} ${text}`),
    );
    await expectAccessible(page);

    await button(page, "Delete").click();
    await button(page, "Delete compound").click();
    await see(page, "No compounds here yet");
  });

  test("comments and files show as text and thumbnails, and a link finds its attachment", async () => {
    const lab = await stage.newLab();
    const { id } = await lab.create("CCO");
    const { contentUrl } = await lab.chemist.post(`/api/compounds/${id}/attach`, { comment: "From a script" });
    const page = await stage.open(contentUrl, lab.chemist);
    await see(page.locator('article[aria-current="true"]'), "From a script");
    const buffer = await png(300, 200);
    await field(page, "Comment").fill(MARKUP);
    await page.getByLabel("Attach files").setInputFiles({ name: `${MARKUP}.png`, mimeType: "image/png", buffer });
    await button(page, "Post").click();
    const post = page.getByRole("article").nth(1);
    await expectTexts(post.getByRole("paragraph"), [MARKUP]);
    await soon(async () =>
      expect(await post.locator("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0),
    );
    const href = await post.getByRole("link", { name: `${MARKUP}.png` }).getAttribute("href");
    expect((await (await page.request.get(href)).body()).equals(buffer)).toBe(true);
    await expectAccessible(page);
  });

  test("of two people editing at once the second gets a conflict, even after the page has caught up", async () => {
    const lab = await stage.newLab();
    const { id } = await lab.create("CCO");
    const page = await stage.open(`/compounds/find/${id}`, lab.chemist);
    await opener(page, "Substance ID").click();
    await field(page, "Substance ID").fill("MINE");
    await lab.admin.patch(`/api/compounds/${id}`, { substance_id: "THEIRS" });
    await page.evaluate(() => window.dispatchEvent(new Event("visibilitychange")));
    await page.getByRole("heading", { name: "THEIRS" }).waitFor();
    stage.expectRefusals(412);
    await button(page, "Save").click();
    await see(page, "Substance ID is now “THEIRS”");
    expect((await lab.read(id)).id).toBe("THEIRS");
    await button(page, "Save mine").click();
    await page.getByRole("heading", { name: "MINE" }).waitFor();
  });

  test("a reader can edit nothing, and what is hidden does not exist", async () => {
    const lab = await stage.newLab();
    const [shared, hidden] = [await lab.create("CCO"), await lab.create("CCN", { private: true })];
    const reader = await stage.newUser();
    await lab.admin.patch(`/api/users/${reader.user_id}`, { permissions: ["READ_ALL"] });
    const page = await stage.open(`/compounds/find/${shared.id}`, reader);
    await see(page, "created it as");
    expect(await page.getByRole("main").locator("button, input, textarea").count()).toBe(0);
    stage.expectRefusals(404);
    await page.goto(`/compounds/find/${hidden.id}`);
    await see(page, "No such compound");
  });
}

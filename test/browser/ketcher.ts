import type { Page } from "playwright-core";

export async function ketcherOf(page: Page) {
  await page.locator('.sketcher[aria-busy="false"]').waitFor();
  const frame = page.frameLocator("iframe");
  const tool = (name: string) => frame.locator(`[data-testid="${name}"]:visible`).first();
  return {
    async drawBenzene() {
      await tool("template-0").click();
      await tool("canvas").click();
    },
    /** Turns an atom, counted in the order of the molfile, into another element. */
    async replaceAtom(index: number, element: string) {
      await tool(`${element}-button`).click();
      const box = await frame.getByTestId("atom").nth(index).boundingBox();
      await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    },
  };
}

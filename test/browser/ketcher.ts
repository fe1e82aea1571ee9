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
      // Ketcher's IDs need not begin at 0, and an atom that is drawn again moves to the end of the page.
      const atoms = frame.getByTestId("atom");
      await atoms.nth(index).waitFor({ state: "attached" });
      const ids = await atoms.evaluateAll((all) => all.map((atom) => Number(atom.dataset.atomId)));
      const id = ids.toSorted((a, b) => a - b)[index];
      const box = await atoms.and(frame.locator(`[data-atom-id="${id}"]`)).boundingBox();
      await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    },
  };
}

import { test } from "@jest/globals";
import { button, expectAccessible, field, MARKUP, PASSWORD, see, type Stage } from "./stage.js";

export function administration(stage: Stage) {
  test("an administrator sets up a user, a project, its members, a status and a field", async () => {
    const page = await stage.open("/admin/users", { username: "admin", password: stage.hub.adminPassword });
    const go = (name: string) => page.getByRole("link", { name, exact: true }).click();
    await button(page, "New user").click();
    await field(page, "Username").fill("newcomer");
    await page.getByLabel("Password").fill(PASSWORD);
    await expectAccessible(page);
    await button(page, "Create").click();
    await button(page, "Edit newcomer").click();
    await page.getByLabel("Import rows owned by others").check();
    await button(page, "Save").click();
    await see(page.getByRole("row", { name: "newcomer" }), "IMPORT");
    await expectAccessible(page);

    await go("Projects");
    await button(page, "New project").click();
    await field(page, "Key").fill("NEW");
    await field(page, "Label").fill(MARKUP);
    await button(page, "Create").click();
    await button(page, "Members of NEW").click();
    for (const username of ["newcomer", "admin"]) {
      await field(page, "User").selectOption(username);
      await button(page, "Add member").click();
      await button(page, `Remove ${username}`).waitFor();
    }
    await button(page, "Remove admin").click();
    await button(page, "Remove admin").waitFor({ state: "detached" });
    await page.keyboard.press("Escape");

    await go("Statuses");
    await field(page, "New status").fill("On hold");
    await page.keyboard.press("Enter");
    await page.getByRole("cell", { name: "On hold" }).waitFor();
    await go("Fields");
    await field(page, "Name").fill("route");
    await field(page, "Type").selectOption("choice");
    await field(page, "Choices, one a line").fill("1,4-addition\nSuzuki\n");
    await button(page, "Add field").click();
    await page.getByRole("row", { name: "route route choice 1,4-addition, Suzuki" }).waitFor();
    await expectAccessible(page);

    const theirs = await stage.open("/", { username: "newcomer" });
    await theirs.getByRole("heading", { name: MARKUP }).waitFor();
    await theirs.goto("/admin/users");
    await see(theirs, "For administrators only");
  });
}

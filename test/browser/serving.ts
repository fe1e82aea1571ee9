import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "@jest/globals";
import { connect, expectRefusal } from "../support/client.js";
import { button, soon, type Stage } from "./stage.js";

export function serving(stage: Stage) {
  test("pages have a strict policy, and any other path stays a JSON 404", async () => {
    const anyone = connect(stage.hub.url);
    for (const path of ["/", "/sign-in", "/compounds/find/X.1", "/new/compound/", "/import", "/admin/fields"]) {
      const { status, headers } = await anyone.try.get(path);
      expect([status, headers.get("content-type"), headers.get("cache-control")]).toEqual([
        200,
        "text/html; charset=utf-8",
        "no-cache",
      ]);
      expect(headers.get("content-security-policy")).toMatch(/^default-src 'self';.* frame-ancestors 'none'$/);
      expect(headers.get("content-security-policy")).not.toMatch(/unsafe/);
    }
    for (const path of ["/nothing", "/admin/nothing", "/assets/", "/assets/nothing.js", "/index.html", "/api/nothing"])
      expectRefusal(await anyone.try.get(path), 404);
    expectRefusal(await anyone.try.post("/compounds"), 404);
  });

  test("the browser refuses a script written into a page, and these tests notice", async () => {
    const page = await stage.open("/sign-in");
    await button(page, "Sign in").waitFor();
    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" })),
    );
    await soon(async () => expect(stage.takeFaults()).toEqual([expect.stringMatching(/Content Security Policy/)]));
    expect(await page.evaluate("window.ran")).toBeUndefined();
  });

  test("these tests notice a request to another host", async () => {
    const other = createServer((_, response) => response.end()).listen(0, "127.0.0.1");
    await once(other, "listening");
    const address = `http://127.0.0.1:${other.address().port}/`;
    try {
      await (await stage.open(address)).close();
      expect(stage.takeFaults()).toContain(`Asked for ${address}`);
    } finally {
      other.close().closeAllConnections();
    }
  });
}

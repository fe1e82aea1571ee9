import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { eventually, type Hub, startHub } from "@retort/testing";
import axe from "axe-core";
import { type Browser, type BrowserContext, chromium, type Locator, type Page } from "playwright-core";
import { adminOf, createUser, type Lab, openLab } from "../support/lab.js";
import { authDomains, type OpenIdProvider, startOpenIdProvider } from "../support/openid-provider.js";

export const PASSWORD = "correct horse";
/** If a page ever took this for markup, it would log an error and lose the text. */
export const MARKUP = `<img src=x onerror=console.error(1)><b>&amp;`;

const WAIT_MS = 40_000;

export type Stage = ReturnType<typeof useStage>;

/** A hub, an identity provider and a browser. A test fails on a console error or a request to any other host. */
export function useStage(executablePath: string) {
  let browser: Browser;
  let contexts: BrowserContext[] = [];
  let faults: string[] = [];
  let refusals: number[] = [];

  async function open(path: string, user?: { username: string; password?: string }) {
    const { hub, provider } = stage;
    const context = await browser.newContext({
      baseURL: hub.url,
      viewport: { width: 1366, height: 800 },
      locale: "en-GB",
    });
    contexts.push(context);
    context.setDefaultTimeout(WAIT_MS);
    context.on("weberror", (error) => faults.push(String(error.error().stack)));
    context.on("console", (message) => {
      const status = Number(/^Failed to load resource: .* status of (\d+)/.exec(message.text())?.[1]);
      const { url } = message.location();
      if (message.type() !== "error" || refusals.includes(status) || url.startsWith(provider.settings.issuer)) return;
      faults.push(`${message.text()} (${url})`);
    });
    context.on("request", (request) => {
      const { origin, protocol } = new URL(request.url());
      if (protocol !== "data:" && ![hub.url, provider.settings.issuer].includes(origin))
        faults.push(`Asked for ${request.url()}`);
    });
    if (user) {
      const data = { username: user.username, password: user.password ?? PASSWORD };
      expect((await context.request.post("/auth/session", { data })).status()).toBe(200);
    }
    const page = await context.newPage();
    await page.goto(path);
    return page;
  }

  async function newUser() {
    const user = await createUser(stage.hub, "chemist");
    await adminOf(stage.hub).patch(`/api/users/${user.user_id}`, { password: PASSWORD });
    return user;
  }

  const stage = {
    hub: {} as Hub,
    provider: {} as OpenIdProvider,
    open,
    newUser,
    newLab: async (): Promise<Lab> => openLab(stage.hub, await newUser()),
    /** Chromium logs every refused request as an error. These statuses are the ones that this test provokes. */
    expectRefusals: (...statuses: number[]) => void refusals.push(...statuses),
    takeFaults: () => faults.splice(0),
  };

  beforeAll(async () => {
    stage.provider = await startOpenIdProvider();
    stage.hub = await startHub("in-process", { RETORT_AUTH_DOMAINS: authDomains(stage.provider) });
    browser = await chromium.launch({ executablePath });
  });
  afterEach(async () => {
    const seen = [...faults];
    await Promise.all(contexts.map((context) => context.close()));
    [contexts, faults, refusals] = [[], [], []];
    expect(seen).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await Promise.all([stage.hub.stop?.(), stage.provider.stop?.()]);
  });
  return stage;
}

export function soon<Result>(check: () => Promise<Result>) {
  return eventually(check, WAIT_MS);
}

export async function expectTexts(locator: Locator, texts: unknown[]) {
  await soon(async () => expect((await locator.allTextContents()).map((text) => text.trim())).toEqual(texts));
}

export function see(within: Page | Locator, text: string | RegExp) {
  return within.getByText(text).first().waitFor();
}

export function button(within: Page | Locator, name: string | RegExp) {
  return within.getByRole("button", { name, exact: true });
}

export function field(within: Page | Locator, name: string) {
  const named = { name, exact: true };
  return within.getByRole("textbox", named).or(within.getByRole("combobox", named));
}

export function region(page: Page, name: string) {
  return page.getByRole("region", { name, exact: true });
}

/** Ketcher's frame is another project's page, and is left out. */
export async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    "axe.run({ iframes: false, preload: false, resultTypes: ['violations'] })",
  );
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))).toEqual(
    [],
  );
}

import { readFile } from "node:fs/promises";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchBrowser, openPage } from "./browser.ts";
import { startTestServer, type TestServer } from "./server.ts";

/** A production server and a browser for all the tests of a file. */
export function useSite(options?: Parameters<typeof startTestServer>[0]) {
  let server: TestServer;
  let browser: Browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(options), launchBrowser()]);
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  /** A GET, or a POST of `body`, that must succeed. */
  async function api(path: string, body?: unknown) {
    const post = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    const response = await fetch(server.url + path, body === undefined ? {} : post);
    expect(response.ok, `${path} answered ${response.status}`).toBe(true);
    return response.json();
  }
  return {
    api,
    url: (path: string) => server.url + path,
    open: (path: string, context?: BrowserContextOptions) => openPage(browser, server.url + path, context),
  };
}

/** Retries an assertion for as long as a loaded machine may need. */
export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: 20_000 });

export const paramsOf = (page: Page) => new URL(page.url()).searchParams;

export const chartNamed = (page: Page, name: string) => page.getByRole("figure", { name, exact: true });

/** Clicks `control` and answers the text of the file that it downloads. */
export async function downloadOf(control: Locator): Promise<string> {
  const [download] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return (await readFile(await download.path(), "utf8")).replace(/^\uFEFF/, "");
}

/** Drags across an element, between two shares of its width. */
export async function dragAcross(area: Locator, from: number, to: number): Promise<void> {
  const { width } = await area.evaluate((element) => element.getBoundingClientRect());
  await area.hover({ position: { x: width * from, y: 20 } });
  await area.page().mouse.down();
  await area.hover({ position: { x: width * to, y: 20 } });
  await area.page().mouse.up();
}

import { createRequire } from "node:module";
import type { AxeResults } from "axe-core";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { expect } from "vitest";

const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 390, height: 844 };

const AXE_SCRIPT = createRequire(import.meta.url)("axe-core").source as string;

const OFFLINE_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: process.env.CHROME_PATH, args: OFFLINE_FLAGS });
}

const faults = new WeakMap<Page, string[]>();

/** Opens `url` in a fresh profile, and notes console errors and requests to other origins from then on. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<Page> {
  const { origin } = new URL(url);
  const page = await browser.newPage({ baseURL: origin, viewport: DESKTOP, reducedMotion: "reduce", ...options });
  page.setDefaultTimeout(60_000);
  const seen: string[] = [];
  faults.set(page, seen);
  page.on("pageerror", (error) => seen.push(`uncaught: ${error.message}`));
  page.on("console", (message) => {
    if (message.type() === "error") seen.push(`console: ${message.text()} (${message.location().url})`);
  });
  page.on("request", (request) => {
    const target = new URL(request.url());
    if (target.protocol !== "data:" && target.origin !== origin) seen.push(`left our origin: ${target.href}`);
  });
  await visit(page, url);
  return page;
}

/** Loads an address and waits until its scripts have taken over. Answers the HTTP status. */
export async function visit(page: Page, url: string): Promise<number | undefined> {
  const response = await page.goto(url);
  await page.locator("html[data-ready]").waitFor({ state: "attached" });
  return response?.status();
}

/** Hands over the faults noted so far, for a test that provokes one. */
export function takeFaults(page: Page): string[] {
  return faults.get(page)?.splice(0) ?? [];
}

async function seriousViolations(page: Page): Promise<string[]> {
  await page.evaluate(AXE_SCRIPT);
  const { violations } = await page.evaluate<AxeResults>(`axe.run({ resultTypes: ["violations"], preload: false })`);
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
}

/** Checks the page as it stands, wide in the light theme and narrow in the dark one. */
export async function expectPageMeetsBars(page: Page): Promise<void> {
  const before = page.viewportSize() ?? DESKTOP;
  for (const [viewport, colorScheme] of [[DESKTOP, "light"] as const, [PHONE, "dark"] as const]) {
    const where = `${page.url()} at ${viewport.width} px, ${colorScheme}`;
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const overflow = (): Promise<number> =>
      page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
    await expect.poll(overflow, { message: `sideways scroll on ${where}`, timeout: 5000 }).toBe(0);
    expect(await seriousViolations(page), `accessibility of ${where}`).toEqual([]);
  }
  await page.setViewportSize(before);
  await page.emulateMedia({ colorScheme: "light" });
  expect(takeFaults(page), `faults on ${page.url()}`).toEqual([]);
}

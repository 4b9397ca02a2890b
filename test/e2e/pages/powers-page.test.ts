import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { expectPageMeetsBars, launchBrowser, openPage, takeFaults, visit } from "../../helpers/browser.ts";
import { startTestServer, type TestServer } from "../../helpers/server.ts";

let server: TestServer;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
  page = await openPage(browser, `${server.url}/powers`);
});
afterAll(() => Promise.all([browser.close(), server.stop()]));

const chart = (name: string | RegExp) => page.getByRole("figure", { name });
const network = () => page.getByRole("group", { name: /^Network of heroes/ });
const param = (name: string) => new URL(page.url()).searchParams.get(name);

async function holdersOf(...powers: string[]): Promise<number> {
  const query = new URLSearchParams(powers.map((power) => ["powers", power]));
  return (await (await fetch(`${server.url}/api/heroes?${query}`)).json()).total;
}

test("the page meets the bars, network and all", async () => {
  await network().waitFor();
  await expectPageMeetsBars(page);
});

test("the ranking leads to a power's holders and companions", async () => {
  await chart("The most common powers")
    .getByRole("link", { name: /^Flight/ })
    .click();
  await chart("What comes with Flight").waitFor();
  expect(await page.getByRole("main").innerText()).toContain(`${await holdersOf("flight")} heroes have it`);
  const firstPage = await chart("From A to Z").innerText();
  await page.getByRole("link", { name: "Next page" }).click();
  await page.waitForURL(/offset=/);
  expect(await chart("From A to Z").innerText()).not.toBe(firstPage);
  await expectPageMeetsBars(page);
});

test("an unknown power is a 404 that suggests one", async () => {
  expect(await visit(page, "/powers/Super%20Strenght")).toBe(404);
  takeFaults(page);
  await page.getByRole("link", { name: "Super Strength" }).click();
  await page.waitForURL("**/powers/super-strength");
});

test("powers can be added and taken away to see who has them all", async () => {
  await visit(page, "/powers?powers=flight");
  await page.getByRole("combobox", { name: "Add a power" }).fill("xray");
  await page.keyboard.press("Enter");
  await chart(`${await holdersOf("flight", "vision-x-ray")} heroes have Flight and Vision: X-Ray`).waitFor();
  await page.getByRole("link", { name: "Remove Flight" }).click();
  await chart(`${await holdersOf("vision-x-ray")} heroes have Vision: X-Ray`).waitFor();
  await page.goBack();
  await page.getByRole("link", { name: "Remove Flight" }).waitFor();
});

test("the keyboard walks the matrix, and a cell leads to those who have both powers", async () => {
  await visit(page, "/powers");
  await chart(/pair by pair/)
    .getByRole("link", { name: /The arrow keys/ })
    .focus();
  await page.keyboard.press("ArrowRight");
  const [, pair, together] = /^(.*)\s+Together in (\d+)/.exec(await page.getByRole("tooltip").innerText()) ?? [];
  await page.keyboard.press("Enter");
  await chart(`${together} heroes have ${pair}`).waitFor();
});

describe("the network", () => {
  const inSight = () => network().getByRole("link").count();
  const links = async () =>
    Number(/([\d,]+) links?/.exec(await chart(/^Heroes joined/).innerText())?.[1].replace(",", ""));

  test("drops links as the threshold rises, and keeps it in the address", async () => {
    await visit(page, "/powers?threshold=0");
    const all = await links();
    await page.getByRole("slider").fill("70");
    await page.waitForURL(/threshold=70/);
    const few = await links();
    expect(few).toBeLessThan(all);
    await page.reload();
    expect(await links()).toBe(few);
  });

  test("zooms and pans by keyboard, and a reload keeps the view", async () => {
    await visit(page, "/powers");
    await network().focus();
    const everyone = await inSight();
    for (const key of ["+", "+", "ArrowLeft"]) await page.keyboard.press(key);
    await page.waitForURL(/zoom=2\.56/);
    expect(await inSight()).toBeLessThan(everyone);
    await page.reload();
    await network().focus();
    expect(await inSight()).toBeLessThan(everyone);
    await page.keyboard.press("0");
    await expect.poll(inSight).toBe(everyone);
  });

  test("zooms by wheel and pans by dragging", async () => {
    await visit(page, "/powers?zoom=2,0,0");
    await network().hover();
    const { x, y, width, height } = (await network().boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    await page.mouse.down();
    await page.mouse.move(x + width / 2 - 150, y + height / 2, { steps: 3 });
    await page.mouse.up();
    await page.waitForURL(/zoom=2,[1-9]/);
    await page.mouse.wheel(0, -300);
    await expect.poll(() => parseFloat(param("zoom") ?? ""), { timeout: 10_000 }).toBeGreaterThan(2);
  });

  test("finds a hero, tells who is alike, and leads to the hero's page", async () => {
    await visit(page, "/powers");
    await page.getByRole("combobox", { name: "Find a hero" }).fill("Wolverine");
    await page.keyboard.press("Enter");
    await page.getByRole("link", { name: "Remove Wolverine" }).waitFor();
    const dot = network().getByRole("link", { name: "Wolverine", exact: true });
    await dot.focus();
    expect(await page.getByRole("tooltip").innerText()).toMatch(/Most alike: .+ \d+%/);
    await dot.click();
    await page.waitForURL("**/heroes/Wolverine");
    expect(takeFaults(page)).toEqual([]);
  });
});

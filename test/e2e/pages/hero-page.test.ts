import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { expectPageMeetsBars, launchBrowser, openPage, takeFaults, visit } from "../../helpers/browser.ts";
import { startTestServer, type TestServer } from "../../helpers/server.ts";

let server: TestServer;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
  page = await openPage(browser, `${server.url}/heroes/Superman`);
});
afterAll(() => Promise.all([browser.close(), server.stop()]));

const section = (name: string | RegExp) => page.getByRole("region", { name, exact: true });
const chart = (name: string) => page.getByRole("figure", { name });
const arriveAt = (name: string) => page.getByRole("heading", { level: 1, name, exact: true }).waitFor();

async function addHero(hero: object): Promise<void> {
  const headers = { "content-type": "application/json" };
  const response = await fetch(`${server.url}/query/add`, { method: "POST", headers, body: JSON.stringify(hero) });
  expect(response.status).toBe(200);
}

test("the server renders a whole profile, which meets the bars", async () => {
  const html = await (await fetch(`${server.url}/heroes/Superman`)).text();
  for (const part of ["The shape of Superman", "Among all heroes", "Most like Superman", "Justice League"]) {
    expect(html.replace(/<script.*?<\/script>/gs, "")).toContain(part);
  }
  expect(await section(/^Kryptonian/).innerText()).toContain("Powers that they all have");
  await expectPageMeetsBars(page);
});

test("a chart has a tooltip, a table, a download, its query and a way to the heroes", async () => {
  await visit(page, "/heroes/Superman");
  const percentiles = chart("Among all heroes");
  const strength = percentiles.getByRole("link", { name: /^Strength/ });
  await strength.focus();
  expect(await page.getByRole("tooltip").innerText()).toMatch(/Strength: \d+\s+Rated lower: \d+ heroes/);
  expect(await strength.getAttribute("href")).toMatch(/^\/heroes\?strength=ge:\d+/);
  await percentiles.getByRole("button", { name: "Table" }).click();
  expect(await percentiles.getByRole("row").count()).toBe(8);
  const download = page.waitForEvent("download");
  await percentiles.getByRole("button", { name: "Download SVG" }).click();
  expect((await download).suggestedFilename()).toMatch(/\.svg$/);
  await percentiles.getByRole("button", { name: "Query" }).click();
  expect(await percentiles.locator("pre").innerText()).toMatch(/^\[:find.*\["Superman"\]$/s);
});

test("everyone who shares a power can be listed, and the list is a URL", async () => {
  await visit(page, "/heroes/Storm");
  const flight = () =>
    chart("Who shares each power")
      .getByRole("listitem")
      .filter({ hasText: /^Flight/ });
  await flight()
    .getByRole("link", { name: /more with Flight/ })
    .click();
  await page.waitForURL(/shared=flight/);
  await page.reload();
  expect(await flight().getByRole("link", { name: "Superman", exact: true }).count()).toBe(1);
});

test("nemeses link both ways, and a relative who is no hero is no link", async () => {
  await visit(page, "/heroes/Batman");
  const relatives = page.getByRole("list", { name: "Relatives" });
  expect(await relatives.innerText()).toContain("Martha Wayne");
  expect(await relatives.getByRole("link", { name: "Martha Wayne" }).count()).toBe(0);
  const nemeses = page.getByRole("list", { name: "Nemeses" });
  await nemeses.getByRole("link", { name: "Joker" }).click();
  await arriveAt("Joker");
  await nemeses.getByRole("link", { name: "Batman" }).click();
  await arriveAt("Batman");
});

test("a namesake has a page of their own, which leads back", async () => {
  await visit(page, "/heroes/Spider-Man");
  await section("Namesakes").getByRole("link", { name: /Miles/ }).click();
  await page.waitForURL("**/heroes/Spider-Man/namesakes/1");
  expect(await page.getByRole("heading", { level: 1 }).innerText()).toMatch(/^Miles/);
  await expectPageMeetsBars(page);
  await section("Namesakes").getByRole("link", { name: "Spider-Man" }).click();
  await arriveAt("Spider-Man");
});

test.each(["AC/DC", "100% Girl", "%41", "<img src=x onerror=alert(1)> & Co?", "Señorita Ünïcode #1"])(
  "a hero named %s has a page that others link to",
  async (name) => {
    await addHero({ name, powers: ["yodelling"] });
    await visit(page, "/powers/yodelling");
    await section("Holders").getByRole("link", { name, exact: true }).click();
    await arriveAt(name);
    expect(await visit(page, page.url())).toBe(200);
    await page.getByRole("link", { name: "Compare with…" }).click();
    await page.getByRole("link", { name: `Remove ${name}` }).waitFor();
    expect(takeFaults(page)).toEqual([]);
  },
);

test("a hero of whom nothing is known says so", async () => {
  await addHero({ name: "Nobody in Particular" });
  await visit(page, "/heroes/Nobody%20in%20Particular");
  expect(await page.getByRole("main").innerText()).toContain("Little else is known");
  await expectPageMeetsBars(page);
});

test("an unknown name is a 404 that suggests a hero", async () => {
  expect(await visit(page, "/heroes/spiderman")).toBe(404);
  expect(takeFaults(page).filter((fault) => !fault.includes("404"))).toEqual([]);
  await expectPageMeetsBars(page);
  await page.getByRole("main").getByRole("link", { name: "Spider-Man" }).click();
  await arriveAt("Spider-Man");
});

test("the dashboard's panel follows the hero who is picked", async () => {
  await visit(page, "/dashboard");
  await chart("Most like Storm").waitFor();
  await page.getByRole("combobox", { name: "Pick a hero" }).fill("Yoda");
  await page.keyboard.press("Enter");
  await chart("Most like Yoda").waitFor();
  expect(page.url()).toContain("hero=Yoda");
});

import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { expectPageMeetsBars, launchBrowser, openPage, visit } from "../../helpers/browser.ts";
import { startTestServer, type TestServer } from "../../helpers/server.ts";

let server: TestServer;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [server, browser] = await Promise.all([startTestServer(), launchBrowser()]);
  page = await openPage(browser, `${server.url}/compare`);
});
afterAll(() => Promise.all([browser.close(), server.stop()]));

const chart = (name: string | RegExp) => page.getByRole("figure", { name });
const picker = () => page.getByRole("combobox", { name: "Add a hero" });
const compared = () => new URL(page.url()).searchParams.getAll("hero");

test("with nobody chosen, it offers pairs to start from", async () => {
  await expectPageMeetsBars(page);
  await page
    .getByRole("link", { name: /Each other’s nemesis/ })
    .first()
    .click();
  await chart(/in 1 link$/).waitFor();
  expect(compared()).toHaveLength(2);
});

test("takes up to four heroes, and gives them up again", async () => {
  await visit(page, "/compare");
  for (const name of ["Storm", "Superman", "Venom", "Yoda"]) {
    await picker().fill(name);
    await page.keyboard.press("Enter");
    await page.getByRole("link", { name: `Remove ${name}` }).waitFor();
  }
  expect(await picker().count()).toBe(0);
  await expectPageMeetsBars(page);
  await page.getByRole("link", { name: "Remove Venom" }).click();
  await picker().waitFor();
  expect(compared()).toEqual(["Storm", "Superman", "Yoda"]);
});

test("tells shared powers from unique ones", async () => {
  await visit(page, "/compare?hero=Storm&hero=Superman");
  const row = (who: string) => chart("Who has what").getByRole("listitem").filter({ hasText: who }).innerText();
  expect(await row("Both")).toContain("Flight");
  expect(await row("Only Storm")).toContain("Weather Control");
  expect(await row("Only Superman")).not.toContain("Flight");
});

test("shows the chain between any two of them, and the rules that found it", async () => {
  await visit(page, "/compare?hero=Storm&hero=Yoda&hero=Venom");
  expect(await chart("Storm to Yoda").innerText()).toContain("No chain joins these two");
  await page.getByRole("combobox", { name: "To", exact: true }).selectOption("Venom");
  const chain = chart(/^Storm to Venom in \d links/);
  expect(await chain.getByRole("listitem").last().innerText()).toMatch(/Venom$/);
  await chain.getByRole("button", { name: "Query" }).click();
  expect(await chain.locator("pre").innerText()).toContain(":rules");
});

test("an unknown name is explained, and can be corrected", async () => {
  await visit(page, "/compare?hero=Storm&hero=Batmn");
  await page.getByText("No hero is named “Batmn”").waitFor();
  await page.getByRole("link", { name: "Batman", exact: true }).click();
  await page.getByRole("heading", { name: "Storm vs Batman" }).waitFor();
});

import { parse } from "csv-parse/sync";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectPageMeetsBars } from "../../helpers/browser.ts";
import { chartNamed, downloadOf, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

const namesOn = (page: Page) => page.locator("tbody th a > span").allTextContents();

async function namesFrom(query: string): Promise<string[]> {
  return (await site.api(`/api/heroes?${query}`)).items.map((hero: { name: string }) => hero.name);
}

test("the list narrows as one types, and Back restores the box", async () => {
  const page = await site.open("/heroes");
  await expectPageMeetsBars(page);
  const box = page.getByRole("searchbox", { name: "Search these heroes" });
  await box.pressSequentially("ororo", { delay: 60 });
  await eventually(() => namesOn(page)).toEqual(["Storm"]);
  await eventually(() => paramsOf(page).get("q")).toBe("ororo");
  await page.goBack();
  await eventually(() => box.inputValue()).not.toBe("ororo");
});

test("two publishers mean either, and two powers both", async () => {
  const page = await site.open("/heroes");
  const choices = [
    ["Publisher", "Marvel Comics"],
    ["Publisher", "DC Comics"],
    ["Powers", "Flight"],
    ["Powers", "Levitation"],
  ];
  await page.getByRole("group", { name: "Powers" }).getByRole("button", { name: "Show all" }).click();
  for (const [group, value] of choices) {
    const link = page.getByRole("group", { name: group }).getByRole("link", { name: new RegExp(`^${value} \\d`) });
    await link.click();
    await eventually(() => link.getAttribute("aria-current")).toBe("true");
  }
  const expected = await namesFrom("publisher=in:Marvel Comics,DC Comics&powers=flight&powers=levitation");
  expect(expected.length).toBeGreaterThan(0);
  await eventually(() => namesOn(page)).toEqual(expected);
});

test("it sorts and pages, and exports the whole selection", async () => {
  const page = await site.open("/heroes?alignment=good");
  await page.getByRole("columnheader", { name: "Height" }).getByRole("link").click();
  const tallestFirst = await namesFrom("alignment=good&order-by=height:desc&limit=1000");
  await eventually(() => namesOn(page)).toEqual(tallestFirst.slice(0, 40));
  await page.getByRole("link", { name: "Next page" }).click();
  await eventually(() => namesOn(page)).toEqual(tallestFirst.slice(40, 80));
  const rows = parse<{ name: string }>(await downloadOf(page.getByRole("link", { name: "Export CSV" })), {
    columns: true,
  });
  expect(rows.map(({ name }) => name)).toEqual(tallestFirst);
});

test("a search with no match offers a way out", async () => {
  const page = await site.open("/heroes?q=qqqzzz&gender=female");
  await expectPageMeetsBars(page);
  await page.getByRole("link", { name: "Clear the search and filters" }).click();
  await eventually(() => namesOn(page)).toHaveLength(40);
});

test("slashes, percent signs, markup and formulas stay text", async () => {
  const name = "AC/DC 100% <b>Éclair</b>?#";
  const publisher = "=in:Ace, Inc. & <i>Sons</i>";
  await site.api("/api/heroes", { name, publisher: [publisher], height: 1 });
  const page = await site.open("/dashboard?height=lt:2");
  const chart = chartNamed(page, "Publisher");
  expect(await downloadOf(chart.getByRole("button", { name: "Download CSV" }))).toContain(`"'${publisher}",1`);
  await chart.getByRole("link", { name: `Heroes, ${publisher}: 1` }).click();
  await eventually(() => namesOn(page)).toEqual([name]);
  await page.getByRole("link", { name }).click();
  await page.getByRole("heading", { level: 1, name }).waitFor();
});

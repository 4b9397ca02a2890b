import type { Page } from "playwright-core";
import { beforeAll, expect, test } from "vitest";
import { expectPageMeetsBars, takeFaults, visit } from "../../helpers/browser.ts";
import { chartNamed, downloadOf, dragAcross, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

const SHOPS = "Name,Tier\nQuay,gold\nMill,plain";
const SALES = `id,Placed,Region,Shop,Quantity,Amount
1,2024-01-15T10:00:00Z,north,Quay,1,$102.9
2,2024-01-31T23:30:00Z,north,Mill,2,$129.24
3,2024-03-01T09:00:00Z,south,Quay,6,$612
4,2024-03-20T12:00:00Z,south,Quay,1,$0.10
5,2024-06-21T12:00:00Z,north,Mill,3,$0.20
6,2024-06-22T12:00:00Z,south,Mill,2,-$40
7,,,Quay,1,$5`;

async function importTable(query: string, body: string) {
  const response = await fetch(site.url(`/api/datasets?${query}`), { method: "POST", body });
  expect(response.ok, await response.text()).toBe(true);
}
beforeAll(async () => {
  await importTable("name=shops&key=name", SHOPS);
  await importTable("name=sales&reference=shop:shops&type=region:category", SALES);
});

const listed = (page: Page) => page.locator("#rows").getByRole("rowheader").allTextContents();
const choose = (page: Page, name: string, label: string) =>
  page.getByRole("combobox", { name, exact: true }).selectOption({ label });
const csvOf = async (page: Page, title: string) =>
  (await downloadOf(chartNamed(page, title).getByRole("button", { name: "CSV" }))).trim().split("\n");

test("a table's page opens with its total, by month and by category, all linked", async () => {
  const page = await site.open("/data/sales");
  const headline = () => page.locator("main dl").first().locator("dd").allTextContents();
  expect(await headline()).toEqual(expect.arrayContaining(["7", "$809.44", "Mar 2024", "$612.10", "south"]));
  expect((await csvOf(page, "Total amount by month")).slice(1, 3)).toEqual(["Jan 2024,232.14", "Feb 2024,0"]);
  expect(await page.locator("#rows tbody td:last-child").allTextContents()).toEqual([
    "$102.90",
    "$129.24",
    "$612.00",
    "$0.10",
    "$0.20",
    "-$40.00",
    "$5.00",
  ]);
  await chartNamed(page, "Amount").getByText("None missing · 7 distinct · -$40.00 to $612.00").waitFor();
  await chartNamed(page, "Region").getByText("1 missing · 2 distinct").waitFor();
  await expectPageMeetsBars(page);

  await chartNamed(page, "By region").getByRole("link", { name: "north", exact: true }).click();
  await eventually(headline).toContain("$232.34");
  await dragAcross(chartNamed(page, "Total amount by month").getByRole("slider"), 0.05, 0.4);
  await eventually(() => listed(page)).toEqual(["1", "2"]);
  expect(await csvOf(page, "By region")).toEqual(["Region,Total amount", "south,612.1", "north,232.14"]);

  await choose(page, "Showing", "Total quantity");
  await chartNamed(page, "Total quantity by month").waitFor();
});

test("the builder draws what fits, through a reference, and each mark leads to its rows", async () => {
  const page = await site.open("/data/sales");
  await choose(page, "Group by", "Region");
  await chartNamed(page, "Total amount by region").waitFor();
  await choose(page, "Split by", "Shop: Tier");
  const chart = chartNamed(page, "Total amount by region and shop tier");
  await chart.getByRole("link", { name: /^south · plain.*-\$40\.00/s }).waitFor();
  await expectPageMeetsBars(page);

  await page.getByRole("link", { name: "Pivot table", exact: true }).click();
  await eventually(() => chart.locator("tfoot td").allTextContents()).toEqual(["$720.00", "$89.44", "$809.44"]);
  await expectPageMeetsBars(page);
  await choose(page, "Measure", "Median");
  await page.getByRole("link", { name: "Pivot table", exact: true }).waitFor();
  const heat = chartNamed(page, "Median amount by region and shop tier");
  await heat.getByRole("link", { name: /arrow keys/ }).focus();
  await expectPageMeetsBars(page);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await eventually(() => listed(page)).toEqual(["3", "4"]);
  await page.getByRole("link", { name: "Remove filter Shop: Tier: gold" }).first().waitFor();
});

test("a chart over time follows a time zone, and its query runs in the workbench", async () => {
  const page = await site.open("/charts/sales?shop=Mill&chart.group=placed:month&chart.split=region", {
    timezoneId: "Europe/Oslo",
  });
  const title = "Rows by month and region";
  expect((await csvOf(page, title))[1]).toBe("Jan 2024,1,0");
  await choose(page, "Time zone", "Europe/Oslo");
  await eventually(async () => (await csvOf(page, title))[1]).toBe("Feb 2024,1,0");
  expect(await downloadOf(chartNamed(page, title).getByRole("button", { name: "SVG" }))).toContain("Feb 2024");
  const address = page.url();
  await chartNamed(page, title).getByRole("slider").press("Enter");
  await eventually(() => listed(page)).toEqual(["2"]);

  await visit(page, address);
  await chartNamed(page, title).getByRole("button", { name: "Query", exact: true }).click();
  await page.getByRole("link", { name: "Open in the workbench" }).click();
  await eventually(() => paramsOf(page).get("args")).toBe('["Mill"]');
  const rows = await site.api("/query/q", Object.fromEntries(paramsOf(page)));
  expect(rows).toContainEqual(["2024-01-31T23:00:00.000Z", "north", 1]);
});

test("a pinned chart is on the page for everyone, and says so if its column goes", async () => {
  await importTable("name=costs", SALES);
  const page = await site.open("/charts/costs?chart.measure=max:amount&chart.group=shop&region=north");
  await page.getByRole("button", { name: "Pin for everyone" }).click();
  await page.getByRole("link", { name: "See it pinned" }).waitFor();

  const other = await site.open("/data/costs?quantity=le:1");
  expect(await csvOf(other, "Highest amount by shop")).toEqual(["Shop,Highest amount", "Quay,102.9"]);
  await importTable("name=costs&replace=true", "id,Shop,Amount\n1,Quay,3");
  await visit(other, "/data/costs");
  await other.getByText("cannot be drawn from the columns as they are").waitFor();
  await other.getByRole("button", { name: "Unpin" }).click();
  await other.locator("#pinned").waitFor({ state: "detached" });
});

test("heroes have the builder too, where every suggestion draws and a dot is a hero", async () => {
  const page = await site.open("/charts/heroes");
  const suggestions = await page.getByRole("group", { name: "Charts to try" }).getByRole("link").all();
  for (const suggestion of suggestions.slice(1)) {
    const before = await page.getByRole("figure").getByRole("heading").innerText();
    await suggestion.click();
    await eventually(() => page.getByRole("figure").getByRole("heading").innerText()).not.toBe(before);
  }
  await page.getByRole("link", { name: "Weight against height" }).click();
  const dot = chartNamed(page, "Weight against height").locator('[data-tip][tabindex="0"]');
  const [name] = ((await dot.getAttribute("data-tip")) ?? "").split("\n");
  await expectPageMeetsBars(page);
  await dot.press("Enter");
  await page.getByRole("heading", { level: 1, name }).waitFor();
});

test("a large table bins its scatter plot, and summarises a column once it is in sight", async () => {
  const columns = Array.from({ length: 24 }, (_, column) => column);
  const lines = Array.from({ length: 6400 }, (_, row) =>
    columns.map((column) => (column === 0 ? row : row % (column + 9))),
  );
  await importTable("name=wide", [columns.map((column) => `c${column}`), ...lines].join("\n"));
  const page = await site.open("/data/wide?chart.group=c1&chart.split=c2");
  await page.getByText("too many rows for a dot each").waitFor();
  expect(await page.locator("#charts").getByRole("figure").count()).toBe(0);
  await page.getByRole("heading", { name: "Column by column" }).evaluate((heading) => heading.scrollIntoView());
  await chartNamed(page, "c1").getByText("None missing · 10 distinct · 0 to 9").waitFor();
  expect(takeFaults(page)).toEqual([]);
});

test("a rating of 100 gets no bar beyond its scale in the builder", async () => {
  const page = await site.open("/charts/heroes?chart.group=strength");
  const { total } = await site.api("/api/heroes?strength=100");
  await page.getByRole("figure").getByRole("button", { name: "Table" }).click();
  const rows = await page.getByRole("figure").getByRole("row").allInnerTexts();
  expect(rows.map((row) => row.trim().split(/\s+/))).toContainEqual(["100", String(total)]);
  expect(rows.join()).not.toContain("110");
});

import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectPageMeetsBars, PHONE } from "../../helpers/browser.ts";
import { chartNamed, downloadOf, dragAcross, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

const totalOf = async (query: string | URLSearchParams): Promise<number> =>
  (await site.api(`/api/heroes?${query}`)).total;
const selected = (page: Page) => page.locator("main").getByRole("status").first().innerText();

test("the server renders the figures and the filters' links", async () => {
  const html = await (await fetch(site.url("/dashboard"))).text();
  const { missing } = await site.api("/api/stats/histogram?attribute=debut/month&interval=month");
  expect(html.replaceAll("<!-- -->", "")).toContain(`${missing} undated`);
  expect(html).toContain('href="/dashboard?alignment=good"');
  expect(html).toContain("npm run seed -- --download");
});

test("a click on a publisher filters the other charts, and Back undoes it", async () => {
  const page = await site.open("/dashboard");
  const publishers = chartNamed(page, "Publisher");
  await publishers.getByRole("link", { name: "DC Comics", exact: true }).click();
  await eventually(() => selected(page)).toMatch(`${await totalOf("publisher=DC Comics")} of`);
  const villains = await totalOf("publisher=DC Comics&alignment=bad");
  await chartNamed(page, "Alignment")
    .getByRole("link", { name: `Heroes, Bad: ${villains}` })
    .waitFor();
  expect(await publishers.innerText()).toContain(String(await totalOf("publisher=Marvel Comics")));
  await expectPageMeetsBars(page);
  await page.goBack();
  await eventually(() => selected(page)).toBe(`${await totalOf("")} heroes`);
});

test("brushing a histogram puts its range in the URL", async () => {
  const page = await site.open("/dashboard");
  await dragAcross(chartNamed(page, "Height").getByRole("slider"), 0.3, 0.6);
  await eventually(() => paramsOf(page).getAll("height")).toEqual([
    expect.stringMatching(/^ge:/),
    expect.stringMatching(/^lt:/),
  ]);
  const expected = `${await totalOf(paramsOf(page))} of`;
  await eventually(() => selected(page)).toMatch(expected);
  await page.reload();
  expect(await selected(page)).toMatch(expected);
});

test("the keyboard reads, brushes and opens bins", async () => {
  const page = await site.open("/dashboard");
  const slider = chartNamed(page, "Weight").getByRole("slider");
  for (const key of ["ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight", "Space"]) await slider.press(key);
  await eventually(() => paramsOf(page).getAll("weight")).toHaveLength(2);
  await slider.press("End");
  expect(await page.getByRole("tooltip").innerText()).toContain("and over");
  await slider.press("Enter");
  await page.getByRole("rowheader", { name: "Godzilla", exact: true }).waitFor();
});

test("a first tap reads a bin and a second opens it", async () => {
  const page = await site.open("/dashboard", { viewport: PHONE, hasTouch: true });
  const slider = chartNamed(page, "Intelligence").getByRole("slider");
  await slider.tap();
  const [count] = /\d+(?= hero)/.exec(await page.getByRole("tooltip").innerText()) ?? [];
  await slider.tap();
  await page.waitForURL("**/heroes?intelligence=*");
  await eventually(() => selected(page)).toMatch(`${count} of`);
});

test("a chart gives its table, its files and a query that runs", async () => {
  const page = await site.open("/dashboard?gender=female");
  const chart = chartNamed(page, "Debuts per month");
  const { bins } = await site.api("/api/stats/histogram?attribute=debut/month&interval=month&axis=all&gender=female");
  const lines = bins.map((bin: { label: string; count: number }) => `${bin.label},${bin.count}`);
  const csv = await downloadOf(chart.getByRole("button", { name: "Download CSV" }));
  expect(csv.trim().split("\n").slice(1)).toEqual(lines);

  const svg = await downloadOf(chart.getByRole("button", { name: "Download SVG" }));
  expect(svg).toMatch(/^<svg xmlns=.*Debuts per month.*<path /s);
  expect(svg).not.toContain("var(");

  await chart.getByRole("button", { name: "Table" }).click();
  expect(await chart.locator("tbody tr").count()).toBe(bins.length);

  await chart.getByRole("button", { name: "Query" }).click();
  const href = await chart.getByRole("link", { name: "Open in the workbench" }).getAttribute("href");
  const rows: [string, number][] = await site.api("/query/q", {
    query: new URL(site.url(`${href}`)).searchParams.get("query"),
  });
  expect(rows).toHaveLength(bins.filter((bin: { count: number }) => bin.count > 0).length);
});

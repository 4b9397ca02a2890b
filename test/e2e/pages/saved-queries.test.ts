import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { workbenchHref } from "../../../app/_lib/urls.ts";
import { expectPageMeetsBars, takeFaults } from "../../helpers/browser.ts";
import { useSite } from "../../helpers/site.ts";

const site = useSite();

/** Saves the page's query, and answers the rows of the route that the dialog then shows. */
async function save(page: Page, name?: string) {
  await page.getByRole("button", { name: "Save query" }).click();
  const dialog = page.getByRole("dialog");
  if (name) await dialog.getByLabel("Name").fill(name);
  await dialog.getByRole("button", { name: "Save", exact: true }).click();
  const href = await dialog.getByRole("link", { name: "/api/queries/" }).getAttribute("href");
  return { href, items: (await site.api(href)).items };
}

test("the workbench saves, opens, replaces and deletes a query", async () => {
  const query = "[:find ?race :in $ ?name :where [?h :name ?name] [?h :race ?race]]";
  const page = await site.open(workbenchHref(query, '["Superman"]'));
  expect(await save(page, "race of")).toEqual({
    href: "/api/queries/race-of/result?name=Superman",
    items: [{ race: "kryptonian" }],
  });
  await expectPageMeetsBars(page);
  await page.getByRole("button", { name: "Done", exact: true }).click();
  await page.getByRole("button", { name: "Saved", exact: true }).click();
  await page.getByRole("button", { name: "race-of" }).click();
  const opened = page.getByRole("region", { name: "Saved query" });
  await opened.waitFor();
  await page.getByLabel("?name").fill("Storm");
  await page.getByRole("button", { name: "Save query" }).click();
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await page.getByRole("button", { name: "Replace" }).click();
  await page.getByRole("button", { name: "Done", exact: true }).click();
  expect(takeFaults(page)).toEqual([expect.stringContaining("409")]);
  await opened.getByRole("link", { name: "name=Storm" }).waitFor();
  await opened.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await opened.waitFor({ state: "detached" });
  expect((await site.api("/api/queries")).total).toBe(0);
});

test("the chart builder saves its chart's query, with the filters as parameters", async () => {
  const { href, items } = await save(await site.open("/charts/heroes?chart.group=alignment&powers=levitation"));
  expect(href).toMatch(/\/result\?powers=levitation$/);
  const expected = await site.api("/api/stats/aggregate?resource=heroes&group-by=alignment&powers=levitation");
  expect(items.find(({ alignment }) => alignment === "good")["count:e"]).toBe(
    expected.items.find(({ alignment }) => alignment === "good").count,
  );
});

test("the last lesson ends with a route", async () => {
  const { href, items } = await save(await site.open("/learn/endpoints"));
  expect(href).toBe("/api/queries/tall-with-power/result?power=levitation&min=180");
  expect(Math.min(...items.map(({ cm }) => cm))).toBeGreaterThanOrEqual(180);
  expect(items.length).toBeGreaterThan(0);
});

test("Swagger UI unfolds a user's table, and its filters can be tried", async () => {
  await fetch(site.url("/api/datasets?name=pets&key=id"), { method: "POST", body: "id,legs\n1,4\n2,2\n" });
  const page = await site.open("/");
  const list = page.locator(".opblock-get", { has: page.locator('[data-path="/api/pets"]') });
  await list.locator(".opblock-summary-control").click();
  expect(await page.locator(".opblock").count()).toBe(5 + 8);
  await list.getByRole("button", { name: "Try it out" }).click();
  await list.getByRole("button", { name: "Execute" }).click();
  expect(await list.locator(".live-responses-table").innerText()).toContain('"legs": 4');

  await page.locator('.opblock-tag[data-tag="Resources"] button').click();
  const sums = page.locator(".opblock", { has: page.locator('[data-path="/api/stats/aggregate"]') });
  await sums.locator(".opblock-summary-control").click();
  await sums.getByRole("button", { name: "Try it out" }).click();
  await sums.getByRole("button", { name: "Execute" }).click();
  expect(await sums.locator(".live-responses-table").innerText()).toContain('"mean:height"');
});

import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { workbenchHref } from "../../../app/_lib/urls.ts";
import { expectPageMeetsBars, takeFaults } from "../../helpers/browser.ts";
import { downloadOf, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite({ env: { QUERY_TIMEOUT_MS: "600000" } });

const open = (path: string) => site.open(path, { permissions: ["clipboard-read", "clipboard-write"] });
const editor = (page: Page) => page.getByRole("textbox", { name: "Query", exact: true });
const status = (page: Page, text: RegExp) => page.getByRole("heading", { name: text }).waitFor();
const view = (page: Page, name: string) => page.getByLabel("Views of the result").getByRole("link", { name }).click();
const firstRow = (page: Page) => page.locator('tr[aria-rowindex="2"] td').allInnerTexts();

describe("the workbench", () => {
  it("completes, underlines, formats and selects, and runs from the keyboard", async () => {
    const page = await open("/workbench");
    await expectPageMeetsBars(page);
    await editor(page).fill("");
    await editor(page).pressSequentially("[:find ?n :where [?h :name ?n] [?h :pow");
    await page.getByText("Powers, such as").last().waitFor();
    await page.getByRole("option", { name: ":powers" }).click();
    await editor(page).pressSequentially(" :weather-c");
    await page.getByRole("option", { name: ":weather-control" }).click();
    await editor(page).press("Control+i");
    await editor(page).press("Control+i");
    expect(await page.evaluate(() => getSelection().toString())).toBe("[?h :powers :weather-control]");
    await editor(page).press("Control+Enter");
    await page.getByRole("link", { name: "Storm" }).waitFor();
    await page.getByRole("button", { name: "Format", exact: true }).click();
    expect(await page.locator(".cm-line").count()).toBe(3);

    await editor(page).fill("[:find ?nmae :where [_ :name ?name]]");
    expect(await page.locator(".cm-lintRange-error").innerText()).toBe("?nmae");
    await editor(page).press("F8");
    await page.locator(".cm-diagnostic", { hasText: "Did you mean ?name" }).waitFor();
    await editor(page).press("Control+Enter");
    await page.getByRole("alert").getByText("Did you mean ?name").waitFor();
    expect(takeFaults(page)).toEqual([expect.stringContaining("400")]);
  });

  it("runs the query in its address, with inputs, and goes back", async () => {
    const page = await open(
      workbenchHref("[:find ?race :in $ ?name :where [?h :name ?name] [?h :race ?race]]", '["Superman"]'),
    );
    await page.getByRole("cell", { name: ":kryptonian" }).waitFor();
    await page.getByLabel("?name").fill("Wonder Woman");
    await page.getByLabel("?name").press("Enter");
    await page.getByRole("cell", { name: ":amazon" }).waitFor();
    await page.getByRole("button", { name: "Copy as curl" }).click();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(String.raw`[\"Wonder Woman\"]`);
    await page.goBack();
    await page.getByRole("cell", { name: ":kryptonian" }).waitFor();
    expect(await page.getByLabel("?name").inputValue()).toBe('"Superman"');
    await page.getByRole("button", { name: "Recent" }).click();
    expect(await page.getByRole("list", { name: "Recent" }).getByRole("button").count()).toBe(2);
  });

  it("shows a chart, a graph, raw text and the plan, and walks among entities", async () => {
    const page = await open(
      workbenchHref('[:find ?a ?b ?cm :where [?a :name "Batman"] [?a :nemesis ?b] [?b :height ?cm]]'),
    );
    for (const [name, text] of [
      ["Chart", "?cm by ?a"],
      ["EDN", "[["],
      ["JSON", "[["],
      ["Plan", "Actual rows"],
      ["Graph", "?a → ?b"],
    ]) {
      await view(page, name);
      await page.getByLabel("Result", { exact: true }).getByText(text).first().waitFor();
      await expectPageMeetsBars(page);
    }
    await page.getByRole("link", { name: "Joker" }).locator("circle").click();
    await page.getByLabel("Entity").getByRole("link", { name: "DC Comics" }).first().click();
    await status(page, /^DC Comics$/);
    await expectPageMeetsBars(page);
    await page.getByLabel("Trail").getByRole("link", { name: "Joker" }).click();
    await status(page, /^Joker$/);
  });

  it("sorts and scrolls 100,000 rows, says that it cut, and downloads all", async () => {
    const page = await open(workbenchHref("[:find ?n :where [(range 100001) [?n ...]] :order-by ?n]"));
    await page.getByText("Only the first 100,000 rows").waitFor();
    await page.getByRole("link", { name: "?n", exact: true }).click();
    await page.locator("th[aria-sort=ascending] a").click();
    await eventually(() => firstRow(page)).toEqual(["99999"]);
    expect(paramsOf(page).get("order-by")).toBe("1:desc");
    await page.getByLabel("Rows", { exact: true }).evaluate((rows) => rows.scrollTo(0, rows.scrollHeight));
    await page.locator('tr[aria-rowindex="100001"]').waitFor();
    expect(await page.locator("tr").count()).toBeLessThan(60);
    expect(JSON.parse(await downloadOf(page.getByLabel("Download JSON")))).toHaveLength(100_001);
  });

  it("cancels a query on the server too", async () => {
    const slow = `[:find ?n :where [(range 200000) ?all] [(str ?all) ?text] [(range 200000) [?n ...]]
      [(str "1 1" ?n "x") ?part] [(clojure.string/includes? ?text ?part)]]`;
    const active = async () =>
      (await fetch(site.url("/_xtdb/active-queries"), { headers: { accept: "application/json" } })).json();
    const page = await open(workbenchHref(slow));
    await eventually(active).toHaveLength(1);
    await page.getByRole("button", { name: "Cancel" }).click();
    await status(page, /^Cancelled$/);
    await eventually(active).toEqual([]);
  });

  it("opens the gallery's queries, and asks the past", async () => {
    await site.api("/query/add", { name: "<b>A Newcomer</b>" });
    const page = await open("/workbench");
    await page.getByRole("button", { name: "Gallery" }).click();
    await page.getByRole("button", { name: /Every hero's name/ }).click();
    await eventually(() => firstRow(page)).toEqual(["<b>A Newcomer</b>"]);
    await page.getByLabel("As known after").selectOption("0");
    await eventually(() => firstRow(page)).toEqual(["Abe Sapien"]);
    await page.getByLabel("Valid at").fill("2001-01-01T00:00");
    await status(page, /^0 rows/);
  });

  it("shows a valid time in UTC, whatever the reader's zone", async () => {
    const page = await site.open("/workbench?valid-time=2020-06-01T12:00", { timezoneId: "Asia/Tokyo" });
    await eventually(() => page.getByLabel("Valid at").inputValue()).toBe("2020-06-01T12:00");
  });
});

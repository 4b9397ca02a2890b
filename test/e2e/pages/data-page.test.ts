import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectPageMeetsBars, takeFaults, visit } from "../../helpers/browser.ts";
import { chartNamed, downloadOf, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

const SIGHTINGS = [
  "id;Hero;Place;Seen;Month;Witnesses;Tags",
  "1;Storm;Cairo;01/02/2024;2024-01;12;rain|wind",
  "2;Batman;Gotham;03/04/2024;2024-04;lots;night",
  "3;Storm;Nairobi;05/06/2024;2024-06;40;rain",
  "4;Thor;Tromsø;07/08/2024;2024-06;7;wind|night",
  "5;Hulk;Dayton;09/10/2024;2024-06;3;",
].join("\n");

const box = (page: Page, label: string) => page.getByLabel(label, { exact: true });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const reported = (page: Page) => page.getByRole("group", { name: "Import report" }).locator("dd").allTextContents();

const choose = (page: Page, name: string, text: string) =>
  page.getByLabel("Choose a file").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text, "latin1") });

async function imported(name: string, options = "") {
  const url = site.url(`/api/datasets?name=${name}&date-order=dmy${options}`);
  expect((await fetch(url, { method: "POST", body: SIGHTINGS })).status).toBe(201);
}

test("the page credits the sources, counts the schema, and filters the load report in its URL", async () => {
  const page = await site.open("/data");
  await page.getByText("npm run seed -- --download").waitFor();
  const { total: heroes } = await site.api("/api/heroes?height=missing:false&limit=0");
  const height = await page
    .getByRole("row", { name: /^:height/ })
    .getByRole("cell")
    .first()
    .innerText();
  expect(Number(height)).toBeGreaterThanOrEqual(heroes);
  await expectPageMeetsBars(page);

  const report = page.getByRole("region", { name: "The load report" });
  await page.getByRole("link", { name: /notes on heroes.csv: Namesake/ }).click();
  const { total } = await site.api("/api/loads/report?file=heroes.csv&action=namesake");
  await eventually(() => report.locator("tbody tr").count()).toBe(total);
  expect(Object.fromEntries(paramsOf(page))).toEqual({ file: "heroes.csv", action: "namesake" });
  const csv = await downloadOf(report.getByRole("link", { name: "Export CSV" }));
  expect(csv.trim().split("\n")).toHaveLength(total + 1);
});

test("a file is previewed, questioned, adjusted, imported, updated and deleted", async () => {
  const page = await site.open("/data");
  await choose(page, "Sightings.csv", SIGHTINGS);
  const question = page.getByRole("group", { name: "Question about Seen" });
  await question.waitFor();
  const found = ["Dataset name", "Encoding", "Separator", "Header row (0: none)", "Key", "Type of Witnesses"];
  const values = await Promise.all(found.map((label) => box(page, label).inputValue()));
  expect(values).toEqual(["sightings", "windows-1252", ";", "1", "id", "integer"]);
  const odd = page.getByRole("group", { name: "Odd values" }).getByRole("cell");
  expect(await odd.allTextContents()).toEqual(["3", "Witnesses", "lots"]);
  expect(await button(page, "Import").isDisabled()).toBe(true);
  await expectPageMeetsBars(page);

  await question.getByRole("button", { name: "Month first" }).click();
  await box(page, "Type of Hero").selectOption("Refers to heroes");
  await box(page, "Tags is a list").check();
  await page.getByRole("cell", { name: "2 Jan 2024" }).waitFor();
  await button(page, "Import").click();
  await eventually(() => reported(page)).toEqual(["5", "0", "0", "0"]);
  const row = { hero: "Thor", place: "Tromsø", seen: "2024-07-08T00:00:00.000Z", tags: ["night", "wind"] };
  expect(await site.api("/api/sightings/4")).toMatchObject(row);

  const update = SIGHTINGS.replace("Cairo", "Giza").replace("5;Hulk", "6;Hulk");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "sightings.csv"));
    return transfer;
  }, update);
  await page.getByText("Drop a CSV file here").dispatchEvent("drop", { dataTransfer });
  await page.getByText("This updates sightings: 1 row added, 1 changed, 1 removed.").waitFor();
  await button(page, "Import").click();
  await eventually(() => reported(page)).toEqual(["1", "1", "1", "3"]);

  const card = page.getByRole("list", { name: "Datasets" }).getByRole("listitem").filter({ hasText: "sightings" });
  await card.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await card.waitFor({ state: "detached" });
  expect(await visit(page, "/data/sightings")).toBe(404);
});

test("a refused import says why, and can be put right in place", async () => {
  const page = await site.open("/data");
  await choose(page, "heroes.csv", "code,size\na,1\nb,1\n");
  await page.getByText("The name heroes is reserved.").waitFor();
  await box(page, "Dataset name").fill("sizes");
  await box(page, "Key").selectOption("size");
  await page.getByText("the key size is the same as on line 2").waitFor();
  expect(await button(page, "Import").isDisabled()).toBe(true);
  await box(page, "Key").selectOption("none");
  await button(page, "Import").click();
  await page.getByRole("link", { name: "Explore sizes" }).click();
  await page.getByRole("rowheader", { name: "2", exact: true }).waitFor();
  expect(takeFaults(page)).toEqual([]);
});

test("a dataset has a table, facets and a chart for each column, with months gap-filled", async () => {
  await imported("visits", "&reference=hero:heroes&list=tags");
  const page = await site.open("/data/visits");
  expect(await page.locator("#charts").getByRole("figure").count()).toBe(7);
  await expectPageMeetsBars(page);
  const months = await downloadOf(chartNamed(page, "Month").getByRole("button", { name: "CSV" }));
  expect(
    months
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(",").at(-1)),
  ).toEqual([..."100103"]);

  await page.getByRole("group", { name: "Filters" }).getByRole("link", { name: "Storm" }).click();
  await eventually(() => page.getByRole("rowheader").allTextContents()).toEqual(["1", "3"]);
  expect(await downloadOf(page.getByRole("link", { name: "Export CSV" }))).not.toContain("Gotham");

  const [tag] = (await site.api("/swagger.json")).paths["/api/visits"].get.tags;
  const link = page.locator("main").getByRole("link", { name: "API", exact: true });
  expect(await link.getAttribute("href")).toBe(`/#/${tag}`);
});

test("the search box leads to a row, which is edited and has a history", async () => {
  await imported("trips");
  const page = await site.open("/data");
  await page.getByRole("combobox", { name: "Search the site" }).fill("Nairobi");
  await page.getByRole("option").filter({ hasText: "Row of trips" }).click();
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  expect(await box(page, "Seen").inputValue()).toBe("2024-06-05");
  await box(page, "Witnesses").fill("41");
  await button(page, "Save").click();
  await page.locator("ins").getByText("41").waitFor();
  await expectPageMeetsBars(page);
  await page.getByRole("button", { name: "Undo" }).first().click();
  await eventually(async () => (await site.api("/api/trips/3")).witnesses).toBe(40);

  await visit(page, "/add/trips");
  await box(page, "Place").fill("Oslo");
  await button(page, "Add the row").click();
  await page.waitForURL("**/data/trips/6");
  expect(await visit(page, "/data/trips/7")).toBe(404);
});

test("a dataset without facets has its table under the search, and dates that do not collide", async () => {
  const body = "id,Amount,Sold\n1,12.5,2024-01-31\n2,7,2024-02-01\n3,9,2024-03-15\n";
  expect((await fetch(site.url("/api/datasets?name=plain"), { method: "POST", body })).status).toBe(201);
  const page = await site.open("/data/plain");
  const search = await page.getByLabel("Search these rows").boundingBox();
  expect((await page.getByRole("table").first().boundingBox()).y).toBeGreaterThan(search.y + search.height);

  const dates = await chartNamed(page, "Sold")
    .locator('text[text-anchor="middle"]:visible', { hasText: "2024" })
    .evaluateAll((labels) => labels.map((label) => label.getBoundingClientRect().toJSON()));
  expect(dates.length).toBeGreaterThan(1);
  expect(dates.filter(({ left }, at) => at > 0 && left < dates[at - 1].right)).toEqual([]);
});

test("keys and headers that mean something in an address or to JavaScript are only text", async () => {
  const key = "a/b 50% <i>é?";
  const body = `id,constructor,offset,q\n${key},x,1,yes\nedit,y,2,no\n`;
  expect((await fetch(site.url("/api/datasets?name=données"), { method: "POST", body })).status).toBe(201);
  const page = await site.open("/data/données");
  expect(await page.locator("#charts").getByRole("figure").count()).toBe(3);
  await page.getByRole("rowheader").getByRole("link", { name: key }).click();
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  await page.getByRole("textbox", { name: "constructor" }).fill("");
  await page.getByRole("combobox", { name: "q", exact: true }).selectOption("No");
  await button(page, "Save").click();
  await page.getByRole("heading", { level: 1, name: key, exact: true }).waitFor();
  expect(await site.api(`/api/données/${encodeURIComponent(key)}`)).toEqual({ id: key, offset: 1, q: false });
  expect(takeFaults(page)).toEqual([]);
});

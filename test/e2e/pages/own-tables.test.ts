import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectPageMeetsBars } from "../../helpers/browser.ts";
import { scratchFolder, writeFiles } from "../../helpers/csv.ts";
import { startTestServer } from "../../helpers/server.ts";
import { eventually, useSite } from "../../helpers/site.ts";

const WORKBOOK = join(import.meta.dirname, "../../files/xlsx/fixtures/epoch-1900.xlsx");
const site = useSite({ args: [WORKBOOK, "--name", "sales"] });

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const reported = (page: Page) => page.getByRole("group", { name: "Import report" }).locator("dd").allTextContents();
const choose = (page: Page, files: Record<string, string | Buffer>) =>
  page.getByLabel("Choose a file").setInputFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(content),
    })),
  );

test("a site that was started on a workbook leads with its table", async () => {
  const page = await site.open("/");
  await page.getByRole("link", { name: "Explore your tables" }).click();
  await page.getByRole("heading", { name: "Your tables" }).waitFor();
  const menu = page.getByRole("navigation", { name: "Main" }).getByRole("link");
  expect(await menu.allTextContents()).toEqual(["Dashboard", "sales", "Data", "Workbench", "Learn", "API"]);
  await expectPageMeetsBars(page);
  await page.getByRole("list", { name: "Datasets" }).getByRole("link", { name: "sales" }).click();
  const exported = await fetch(
    site.url(String(await page.getByRole("link", { name: "Export Excel" }).getAttribute("href"))),
  );
  expect(exported.headers.get("content-disposition")).toContain("sales.xlsx");
  expect(await exported.text()).toMatch(/^PK/);
});

test("serve imports a file again only if it has changed, so edits survive a restart", async () => {
  const env = { DATABASE_URL: `file:${join(scratchFolder(), "store.db")}` };
  const [first, second] = writeFiles("id,n\n1,5\n2,6\n", "id,n\n1,5\n2,7\n");
  const totals: number[] = [];
  for (const path of [first, first, second]) {
    const server = await startTestServer({ env, args: [path, "--name", "log"] });
    expect(server.output()).toContain(`${server.url}/data/log  ${server.url}/api/log`);
    totals.push((await (await fetch(`${server.url}/api/log`)).json()).total);
    await fetch(`${server.url}/api/log/1`, { method: "DELETE" });
    await server.stop();
  }
  expect(totals).toEqual([2, 1, 2]);
});

test("a workbook's sheet is chosen in the preview", async () => {
  const page = await site.open("/data");
  await choose(page, { "regions.xlsx": readFileSync(WORKBOOK) });
  await page.getByLabel("Sheet", { exact: true }).selectOption("By region");
  await page.getByText("3 rows will be the new dataset regions.").waitFor();
  expect(await page.getByLabel("Separator").count()).toBe(0);
  await expectPageMeetsBars(page);
});

test("several files are previewed together, linked, imported and appended to", async () => {
  const page = await site.open("/data");
  await choose(page, {
    "customers.json": '[{"id": 7, "name": "Ann"}]',
    "orders.csv": "id,customer_id,n\n1,7,5\n2,7,6,x\n",
  });
  await page.getByLabel("Leave out the rows that cannot be read").check();
  await page.getByRole("group", { name: "Tables" }).getByRole("button", { name: "orders" }).click();
  await button(page, "Link it to customers").waitFor();
  await expectPageMeetsBars(page);
  await button(page, "Link it to customers").click();
  await button(page, "Link it to customers").waitFor({ state: "detached" });
  await button(page, "Import").click();
  await eventually(() => reported(page)).toEqual([..."10001000"]);

  await choose(page, { "orders.csv": "id,customer_id,n\n3,7,1\n" });
  await page.getByLabel("Keep the stored rows").check();
  await page.getByText("1 row added, 0 changed, 0 removed").waitFor();
  await button(page, "Import").click();
  await eventually(() => reported(page)).toEqual([..."1000"]);
  expect(await site.api("/api/orders?customer-id.name=Ann")).toMatchObject({ total: 2 });
});

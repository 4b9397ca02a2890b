import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectPageMeetsBars, visit } from "../../helpers/browser.ts";
import { eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite({ args: ["--empty"] });

const heading = (page: Page) => page.getByRole("heading", { level: 1 }).innerText();
const latest = async (): Promise<number> => (await site.api("/api/transactions")).total - 1;

test("an empty store says how to fill it, and the open page follows as it fills", async () => {
  const page = await site.open("/data");
  await page.getByText("No hero file is loaded.").waitFor();
  for (const path of ["/heroes", "/timeline", "/powers", "/compare", "/add/heroes", "/dashboard"]) {
    await visit(page, path);
    expect(await heading(page)).toBe("No heroes yet");
  }
  await expectPageMeetsBars(page);

  await site.api("/query/load-schemas", {});
  await site.api("/query/add", { name: "Loner" });
  await eventually(() => heading(page)).toContain("by the numbers");
  expect(await page.locator("main").getByRole("alert").count()).toBe(0);
  await expectPageMeetsBars(page);
  await visit(page, "/timeline");
  await page.getByText("No debuts to draw").waitFor();
});

test("a page catches up on what was written while it had no connection", async () => {
  await site.api("/query/load-schemas", {});
  const page = await site.open("/timeline");
  await page.route("**/api/events*", (route) => route.fulfill({ status: 503 }));
  await Promise.all([page.waitForResponse("**/api/events*"), visit(page, "/heroes")]);
  await site.api("/query/add", { name: "Latecomer" });
  await page.unrouteAll();
  await page.getByRole("rowheader", { name: "Latecomer" }).waitFor();
});

test("the whole site can be viewed as of a transaction, plainly marked", async () => {
  await site.api("/query/load-schemas", {});
  await site.api("/query/add", { name: "Elder" });
  const before = await latest();
  await site.api("/query/add", { name: "Younger" });

  const page = await site.open("/dashboard");
  await page.getByRole("button", { name: "Time travel" }).click();
  const entry = page.getByRole("dialog").getByRole("link", { name: `Transaction ${before} ` });
  await entry.waitFor();
  await expectPageMeetsBars(page);
  await entry.click();
  await page.getByText(`as of transaction ${before}`).waitFor();

  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Heroes" }).click();
  await page.getByRole("rowheader", { name: "Elder" }).waitFor();
  expect(paramsOf(page).get("tx-id")).toBe(String(before));
  expect(await page.getByRole("rowheader", { name: "Younger" }).count()).toBe(0);
  await expectPageMeetsBars(page);

  await page.getByRole("link", { name: "Back to the present" }).click();
  await page.getByRole("rowheader", { name: "Younger" }).waitFor();
  expect(await page.getByText("Flashback").count()).toBe(0);
});

import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { expectPageMeetsBars, visit } from "../../helpers/browser.ts";
import { useSite } from "../../helpers/site.ts";
import { tokenIssuer } from "../../helpers/tokens.ts";

const PAGES = ["/heroes", "/heroes/Storm", "/heroes/Storm/history", "/heroes/Storm/edit", "/add/heroes", "/data"];

/** The pages that have a control for writing. */
async function writingPages(page: Page, query = ""): Promise<string[]> {
  const controls = page.locator("main :is(a, button, label)", {
    hasText: /^(Edit|Undo|Save|Add (a|the) hero|Drop a CSV.*)$/,
  });
  const found = [];
  for (const path of PAGES) {
    expect(await visit(page, path + query)).toBe(200);
    if ((await controls.count()) > 0) found.push(path);
  }
  return found;
}

describe("a read-only server", () => {
  const site = useSite({ env: { READ_ONLY: "true" } });

  test("offers no editing, and says why", async () => {
    const page = await site.open("/heroes/Storm/edit");
    await page.getByText("This server is read-only").waitFor();
    expect(await writingPages(page)).toEqual([]);
  });
});

describe("a server where writing needs a token", async () => {
  const { JWKS, sign } = await tokenIssuer();
  const site = useSite({ env: { JWKS, PUBLIC_READS: "true" } });

  test("offers editing once signed in, but never in the past", async () => {
    const page = await site.open("/heroes");
    expect(await writingPages(page)).toEqual([]);
    await page.locator("main").getByRole("link", { name: "Sign in" }).click();
    await page.getByLabel("Token").fill(await sign());
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByRole("link", { name: "Signed in as tester" }).waitFor();
    expect(new URL(page.url()).pathname).toBe(PAGES.at(-1));
    await expectPageMeetsBars(page);
    expect(await writingPages(page)).toEqual(PAGES);

    await visit(page, "/heroes/Storm/edit");
    await page.getByLabel("Height (cm)").fill("181");
    await page.getByRole("button", { name: "Save" }).click();
    await page.getByRole("link", { name: "History", exact: true }).click();
    await page.getByText("by tester").waitFor();

    const { total } = await site.api("/api/transactions");
    expect(await writingPages(page, `?tx-id=${total - 1}`)).toEqual([]);
  });
});

describe("a server where reading needs a token too", async () => {
  const { JWKS, sign } = await tokenIssuer();
  const site = useSite({ env: { JWKS } });

  test("asks for it in place of a page, and then shows that page", async () => {
    const page = await site.open("/heroes/Storm");
    await page.getByLabel("Token").fill("nonsense");
    await page.keyboard.press("Enter");
    await page.getByRole("alert").getByText("not valid").waitFor();
    await page.getByLabel("Token").fill(`Bearer ${await sign()}`);
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "Storm", exact: true }).waitFor();

    await page.getByRole("link", { name: "Signed in as tester" }).click();
    await page.getByRole("button", { name: "Sign out" }).click();
    await page.getByLabel("Token").waitFor();
    expect(await visit(page, "/heroes/Storm")).toBe(401);

    await page.getByRole("link", { name: "Powers", exact: true }).click();
    await page.waitForURL("**/powers");
    await page.getByLabel("Token").fill(await sign());
    await page.keyboard.press("Enter");
    await page.getByRole("link", { name: "Signed in as tester" }).waitFor();
    expect(new URL(page.url()).pathname).toBe("/powers");
  });

  test("lists the heroes' routes in Swagger UI once it is given there", async () => {
    const page = await site.open("/");
    const heroRoutes = page.locator('.opblock-tag[data-tag="Heroes"]');
    await page.getByRole("button", { name: "Authorize", exact: true }).click();
    expect(await heroRoutes.count()).toBe(0);
    await page.locator(".modal-ux input").fill(await sign());
    await page.locator(".modal-ux .authorize").click();
    await heroRoutes.first().waitFor();
  });
});

import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { expectPageMeetsBars, takeFaults, visit } from "../../helpers/browser.ts";
import { eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

test("a visitor goes from Swagger UI to the dashboard to a hero's shared powers", async () => {
  const page = await site.open("/");
  const operation = page.locator(".opblock", { has: page.locator('[data-path="/query/hero"]') });
  await operation.locator(".opblock-summary-control").click();
  expect(await page.locator(".opblock").count()).toBe(5);
  await operation.getByRole("button", { name: "Try it out" }).click();
  await operation.getByPlaceholder("name").fill("Storm");
  await operation.getByRole("button", { name: "Execute" }).click();
  expect(await operation.locator(".live-responses-table").innerText()).toContain("Ororo");
  await expectPageMeetsBars(page);

  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Dashboard" }).click();
  const sharing = page.locator("#power-sharing");
  await sharing.getByRole("combobox").fill("storm");
  await page
    .getByRole("option", { name: /^Storm\b/ })
    .first()
    .click();
  await eventually(() => paramsOf(page).get("hero")).toBe("Storm");
  const [mostAlike] = await site.api("/api/heroes/Storm/similar");
  await eventually(() => sharing.innerText()).toContain("Weather Control");
  expect(await sharing.innerText()).toContain(mostAlike.name);
  await expectPageMeetsBars(page);
});

test("the dashboard's first load is at most 200 KB of compressed JavaScript", async () => {
  const page = await site.open("/dashboard");
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  const scripts = loaded.filter((url) => new URL(url).pathname.endsWith(".js"));
  const sizes = await Promise.all(scripts.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length));
  expect(scripts.length).toBeGreaterThan(0);
  expect(sizes.reduce((total, size) => total + size)).toBeLessThanOrEqual(200_000);
});

test("the theme follows the system until it is switched, and the server then renders the choice", async () => {
  const page = await site.open("/heroes", { colorScheme: "dark" });
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await paper();
  await page.getByRole("button", { name: "Switch between light and dark" }).click();
  expect(await paper()).not.toBe(dark);
  expect(await (await page.reload())?.text()).toContain('data-theme="light"');
});

describe("the search box", () => {
  test.each([
    ["spiderman", "/heroes/Spider-Man"],
    ["wolverene", "/heroes/Wolverine"],
    ["bruce wayne", "/heroes/Batman"],
    ["levitation", "/powers/levitation"],
  ])("takes %s, by keyboard alone, to %s", async (typed, path) => {
    const page = await site.open("/timeline");
    await page.keyboard.press("/");
    await page.keyboard.type(typed);
    await page.keyboard.press("Enter");
    await eventually(() => new URL(page.url()).pathname).toBe(path);
  });

  test("says when nothing matches", async () => {
    const page = await site.open("/heroes?q=storm");
    const box = page.getByRole("combobox", { name: "Search the site" });
    await box.fill("man");
    await page.getByRole("listbox").waitFor();
    await expectPageMeetsBars(page);
    await box.fill("qqqzzz");
    await page.getByText("Nothing matches “qqqzzz”").waitFor();
  });
});

test("an unknown address answers 404 with a way on", async () => {
  const page = await site.open("/timeline");
  expect(await visit(page, "/nowhere")).toBe(404);
  expect(takeFaults(page)).toEqual([expect.stringContaining("404")]);
  await page.getByRole("link", { name: "Browse all heroes" }).waitFor();
  await expectPageMeetsBars(page);
});

test.each([
  ["/dashboard?height=ge:tall", "needs a number"],
  ["/heroes?order-by=hieght", "height"],
  ["/timeline?from=soon", "must be a date"],
  ...[
    "/dashboard",
    "/heroes/Storm",
    "/heroes/Storm/namesakes/1",
    "/powers",
    "/powers/flight",
    "/compare",
    "/workbench",
  ].map((path) => [`${path}?tx-id=banana`, "tx-id"]),
])("%s explains the mistake", async (path, words) => {
  const page = await site.open(path);
  expect(await page.locator("main").getByRole("alert").innerText()).toContain(words);
  expect(takeFaults(page)).toEqual([]);
});

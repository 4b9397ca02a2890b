import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { expectPageMeetsBars, launchBrowser, openPage, takeFaults, visit } from "../../helpers/browser.ts";
import { type IdentityProvider, type Login, signInAs, startIdentityProvider } from "../../helpers/identity-provider.ts";
import { freePort } from "../../helpers/postgres.ts";
import { startTestServer, type TestServer } from "../../helpers/server.ts";

let provider: IdentityProvider;
let server: TestServer;
let browser: Browser;

beforeAll(async () => {
  const PORT = String(await freePort());
  provider = await startIdentityProvider(`http://127.0.0.1:${PORT}`);
  const roles = { ROLES_CLAIM: "roles", READERS: "@example.org", ADMINS: "admin@example.org" };
  const env = { ...provider.env, ...roles, PORT, JWKS: `${provider.issuer}/jwks` };
  [server, browser] = await Promise.all([startTestServer({ env }), launchBrowser()]);
  const headers = { authorization: `Bearer ${await provider.sign({ sub: "importer", roles: "editor" })}` };
  await fetch(`${server.url}/api/datasets?name=notes`, { method: "POST", body: "id,n\n1,2\n", headers });
});
afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
afterAll(() => Promise.all([browser?.close(), server?.stop(), provider?.stop()]));

async function openAs(login: Login | "nobody", path: string): Promise<Page> {
  const page = await openPage(browser, server.url + path);
  await signInAs(page, login);
  // The 401 and the visit to the provider.
  takeFaults(page);
  return page;
}

test("an editor signs in, comes back to the page, edits under their name, and signs out", async () => {
  const page = await openAs("editor", "/heroes/Storm/edit?from=link");
  expect(page.url()).toBe(`${server.url}/heroes/Storm/edit?from=link`);
  await page.getByLabel("Height (cm)").fill("181");
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByRole("link", { name: "History", exact: true }).click();
  await page.getByText("by editor@example.org").waitFor();

  await page.getByRole("link", { name: "Signed in as editor@example.org" }).click();
  await page.getByRole("heading", { name: "You are an editor" }).waitFor();
  await expectPageMeetsBars(page);
  await page.getByRole("link", { name: "Sign out" }).click();
  await page.getByRole("button", { name: "Yes, sign out" }).click();
  await page.waitForURL(`${server.url}/`);
  expect(await visit(page, "/heroes/Storm")).toBe(401);
  // The provider has forgotten them too, so it asks again.
  await signInAs(page, "reader");
  await page.getByRole("link", { name: "Signed in as reader@example.org" }).waitFor();
});

test.each([
  ["reader", []],
  ["editor", ["Add a row"]],
  ["admin", ["Add a row", "Delete"]],
] as const)("the %s of a table is offered %j", async (login, controls) => {
  const page = await openAs(login, "/data/notes");
  const offered = () =>
    page.locator("main :is(a, button):visible", { hasText: /^(Add a row|Delete)$/ }).allTextContents();
  await page.getByRole("heading", { name: "notes", exact: true }).waitFor();
  expect(await offered()).toEqual(controls);
  await visit(page, "/data");
  expect(await offered()).toEqual(controls.slice(1));
  expect(await page.getByText("Only an editor can import").count()).toBe(login === "reader" ? 1 : 0);
});

test("a person with no role gets a 403 that shows no data and says whom to ask", async () => {
  const page = await openAs("visitor", "/dashboard");
  await page.getByRole("heading", { name: "You have no role here yet" }).waitFor();
  expect(await page.locator("main").textContent()).toMatch(/A <b>visitor<\/b>.*ask admin@example.org.*id-visitor/);
  await expectPageMeetsBars(page);
  expect(await visit(page, "/heroes/Storm")).toBe(403);
  expect(await page.content()).not.toContain("Ororo");
});

test("a sign-in that the provider refuses is explained, and can be tried again", async () => {
  const page = await openAs("nobody", "/powers");
  await page.getByRole("alert").getByText("The sign-in was cancelled").waitFor();
  await expectPageMeetsBars(page);
  await signInAs(page, "reader");
  expect(page.url()).toBe(`${server.url}/powers`);
});

test("Swagger UI shows a route's role, and writes in the session", async () => {
  const page = await openAs("editor", "/sign-in?return-to=/");
  await page.locator('.opblock-tag[data-tag="Query"] button').click();
  const operation = page.locator(".opblock-post", { has: page.locator('[data-path="/query/add"]') });
  await operation.locator(".opblock-summary-control").click();
  await operation.getByText("Needs the editor role").waitFor();
  await operation.getByRole("button", { name: "Try it out" }).click();
  const answered = page.waitForResponse("**/query/add");
  await operation.getByRole("button", { name: "Execute" }).click();
  expect((await answered).status()).toBe(200);
});

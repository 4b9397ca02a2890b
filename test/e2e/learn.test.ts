import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { expectPageMeetsBars, launchBrowser, openPage, visit } from "../support/browser.ts";
import { startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
let browser: Browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([
    startTestServer({ args: ["--empty"], env: { READ_ONLY: "true" } }),
    launchBrowser(),
  ]);
});
afterAll(() => Promise.all([browser.close(), server.stop()]));

describe("the course, on an empty read-only server", () => {
  it("grades by result, shows the difference, and remembers", async () => {
    const page = await openPage(browser, `${server.url}/learn`);
    await expectPageMeetsBars(page);
    await page.getByRole("link", { name: "Patterns and joins" }).click();
    const exercise = page.locator("#levitate");
    const answer = exercise.getByRole("textbox");

    await answer.fill("[:find ?n :where [?h :name ?n] [?h :powers :flight]]");
    await answer.press("Control+Enter");
    await exercise.getByText(/^Missing: \d+/).waitFor();
    await exercise.getByText(/^Should not be there: \d+/).waitFor();
    await exercise.getByRole("button", { name: "Hint" }).click();
    await exercise.getByRole("button", { name: "Solution" }).click();
    await exercise.getByText("Add a pattern about the same").waitFor();
    await expectPageMeetsBars(page);

    await answer.fill("[:find [?n ...] :where [?x :powers :levitation] [?x :name ?n]]");
    await exercise.getByRole("button", { name: "Check" }).click();
    await exercise.getByText("That is right.").waitFor();
    await page.reload();
    await exercise.getByText("Solved!").waitFor();
    expect(await answer.innerText()).toContain("?x :powers :levitation");
    await visit(page, "/learn");
    await page.getByText(/^1 of \d+ exercises solved/).waitFor();
  });

  it("lets an example be changed and run", async () => {
    const page = await openPage(browser, `${server.url}/learn/modelling`);
    await page
      .getByRole("textbox", { name: "Example" })
      .first()
      .fill('[:find ?r :where [?h :name "Thor"] [?h :race ?r]]');
    await page.getByRole("button", { name: "Run" }).click();
    await page.getByRole("cell", { name: ":asgardian" }).waitFor();
    for (const slug of ["cleaning", "pull", "endpoints"]) {
      await visit(page, `/learn/${slug}`);
      await page.getByRole("textbox").first().waitFor();
      await expectPageMeetsBars(page);
    }
  });

  it("renders every lesson on the server, and no other", async () => {
    for (const { slug, title } of (await (await fetch(`${server.url}/api/course/lessons`)).json()).items) {
      expect(await (await fetch(`${server.url}/learn/${slug}`)).text()).toContain(`<h1>${title}</h1>`);
    }
    expect((await fetch(`${server.url}/learn/nothing`)).status).toBe(404);
  });
});

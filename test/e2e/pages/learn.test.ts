import { describe, expect, it } from "vitest";
import { expectPageMeetsBars, visit } from "../../helpers/browser.ts";
import { useSite } from "../../helpers/site.ts";

const site = useSite({ args: ["--empty"], env: { READ_ONLY: "true" } });

describe("the course, on an empty read-only server", () => {
  it("grades by result, shows the difference, and remembers", async () => {
    const page = await site.open("/learn");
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
    await page.getByRole("button", { name: "Start over" }).click();
    await page.getByRole("dialog").getByRole("button", { name: "Start over" }).click();
    await page.getByText(/^0 of \d+ exercises solved/).waitFor();
  });

  it("lets an example be changed and run", async () => {
    const page = await site.open("/learn/modelling");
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
    for (const { slug, title } of (await site.api("/api/course/lessons")).items) {
      expect(await (await fetch(site.url(`/learn/${slug}`))).text()).toContain(`<h1>${title}</h1>`);
    }
    expect((await fetch(site.url("/learn/nothing"))).status).toBe(404);
  });
});

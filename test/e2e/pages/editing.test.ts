import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectPageMeetsBars, takeFaults, visit } from "../../helpers/browser.ts";
import { eventually, useSite } from "../../helpers/site.ts";

const site = useSite();

const box = (page: Page, label: string) => page.getByLabel(label, { exact: true }).and(page.locator("input"));
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const heading = (page: Page, name: string) => page.getByRole("heading", { level: 1, name, exact: true }).waitFor();
const changes = (page: Page) => page.getByRole("list", { name: "Changes, newest first" }).getByRole("listitem");
const hero = (name: string) => site.api(`/api/heroes/${encodeURIComponent(name)}`);

async function write(method: string, name: string, body?: object) {
  const init = { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  expect((await fetch(site.url(`/api/heroes/${name}`), init)).ok).toBe(true);
}

async function addTo(page: Page, label: string, value: string) {
  await box(page, label).fill(value);
  await box(page, label).press("Enter");
}

test("a hero is added, with the server's messages at the fields until it is right", async () => {
  const name = "Été/50% <b>";
  const page = await site.open("/heroes");
  await page.getByRole("link", { name: "Add a hero" }).click();
  await box(page, "Name").fill("Storm");
  await box(page, "Height (cm)").fill("tall");
  await box(page, "Strength").fill("70");
  await box(page, "Speed").fill("5");
  await addTo(page, "Powers", "Super Strength");
  await button(page, "Add a relative").click();
  await box(page, "Relationship").fill("Sister");
  await button(page, "Add the hero").click();
  await page.getByText("Height must be a number.").waitFor();
  await page.getByText("Relative in line 1 is required.").waitFor();
  expect(await box(page, "Height (cm)").getAttribute("aria-invalid")).toBe("true");
  expect(takeFaults(page)).toEqual([expect.stringContaining("400")]);
  await expectPageMeetsBars(page);

  await box(page, "Height (cm)").fill("171.5");
  await box(page, "Relative").fill("Storm");
  await button(page, "Add the hero").click();
  await page.getByText("Name is taken.").waitFor();

  await box(page, "Name").fill(name);
  await button(page, "Add a team").click();
  await box(page, "Team").fill("X-Men");
  await box(page, "Leader").check();
  // No Enter: what is still in the box counts too.
  await box(page, "Nemeses").fill("Magneto");
  await button(page, "Add the hero").click();
  await heading(page, name);
  expect(await hero(name)).toMatchObject({
    height: 171.5,
    powers: ["super-strength"],
    nemesis: ["Magneto"],
    relatives: [{ relative: "Storm", relationship: "sister" }],
    "team-affiliation": [{ "team/name": "X-Men", "team/leader?": true }],
    stats: expect.arrayContaining([{ "stat/name": "strength", "stat/value": 70 }]),
  });
});

test("an edit changes only what was typed, shows in the history, and is undone from there", async () => {
  const before = await hero("Storm");
  const page = await site.open("/heroes/Storm");
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  await box(page, "Name").fill("Tempest");
  await button(page, "Remove Flight").click();
  await button(page, "Save").click();
  await heading(page, "Tempest");
  const powers = before.powers.filter((power: string) => power !== "flight");
  expect(await hero("Tempest")).toEqual({ ...before, name: "Tempest", powers });

  await page.getByRole("link", { name: "History", exact: true }).click();
  await changes(page).first().getByText("PATCH /api/heroes").waitFor();
  expect(await changes(page).first().locator("del").allTextContents()).toEqual(["Removed Storm", "Removed Flight"]);
  await expectPageMeetsBars(page);

  await changes(page).last().getByRole("link", { name: "View as of then" }).click();
  await heading(page, "Storm");
  expect(await page.getByRole("link", { name: "Edit", exact: true }).count()).toBe(0);
  await page.goBack();
  await changes(page).first().getByRole("button", { name: "Undo" }).click();
  await heading(page, "History of Storm");
  expect(await hero("Storm")).toEqual(before);
});

test("a deleted hero's address leads to the history, which brings the hero back", async () => {
  const before = await hero("Thor");
  const page = await site.open("/heroes/Thor/edit");
  await button(page, "Delete").click();
  await page.getByRole("dialog", { name: "Delete Thor?" }).getByRole("button", { name: "Delete" }).click();
  await page.getByText("This hero is deleted.").waitFor();

  expect(await visit(page, "/heroes/Thor")).toBe(404);
  await page.getByRole("link", { name: "See the history" }).click();
  await button(page, "Undo and restore").click();
  await page.getByRole("link", { name: "Back to the hero" }).waitFor();
  expect(await hero("Thor")).toEqual(before);
});

test("of two editors, the second sees both values, and neither loses any typing", async () => {
  const [first, second] = [await site.open("/heroes/Batman/edit"), await site.open("/heroes/Batman/edit")];
  await box(second, "Height (cm)").fill("190");
  await box(second, "Weight (kg)").fill("99");
  await addTo(second, "Powers", "Flight");
  await box(first, "Height (cm)").fill("170");
  await box(first, "Race").fill("Vampire");
  await addTo(first, "Powers", "Magic");
  await button(first, "Save").click();
  await heading(first, "Batman");

  const clash = second.getByRole("group", { name: "Conflict in Height" });
  await eventually(() => clash.locator("b").allTextContents()).toEqual(["190", "170"]);
  expect(await box(second, "Race").inputValue()).toBe("Vampire");
  await button(second, "Save").click();
  await eventually(() => second.locator(":focus").allTextContents()).toEqual(["Keep mine"]);
  expect((await hero("Batman")).height).toBe(170);
  await expectPageMeetsBars(second);

  await button(second, "Keep mine").click();
  await button(second, "Save").click();
  await first.getByText("190 cm").first().waitFor();
  const powers = expect.arrayContaining(["flight", "magic"]);
  expect(await hero("Batman")).toMatchObject({ height: 190, weight: 99, race: "vampire", powers });
});

test("a write that gets in just before a save is merged, not overwritten", async () => {
  const page = await site.open("/heroes/Hulk/edit");
  await addTo(page, "Aliases", "Mine");
  let intruded = false;
  await page.route("**/api/heroes/Hulk", async (route) => {
    if (!intruded) await write("PATCH", "Hulk", { aliases: ["Theirs"] });
    intruded = true;
    await route.continue();
  });
  await button(page, "Save").click();
  await heading(page, "Hulk");
  expect(takeFaults(page)).toEqual([expect.stringContaining("412")]);
  expect((await hero("Hulk")).aliases).toEqual(["Mine", "Theirs"]);
});

test("a form outlives its hero's deletion by someone else", async () => {
  const page = await site.open("/heroes/Wolverine/edit");
  await box(page, "Weight (kg)").fill("140");
  await write("DELETE", "Wolverine");
  await page.getByText("Someone else has deleted or renamed this hero").waitFor();
  await button(page, "Save").click();
  await heading(page, "Wolverine");
  expect(await hero("Wolverine")).toMatchObject({ weight: 140, race: "mutant" });
});

test("an undo that a later change stands in the way of says so", async () => {
  await write("PATCH", "Superman", { height: 1 });
  await write("PATCH", "Superman", { height: 2 });
  const page = await site.open("/heroes/Superman/history");
  await changes(page).nth(1).getByRole("button", { name: "Undo" }).click();
  await changes(page).nth(1).getByText("height changed again later").waitFor();
  expect((await hero("Superman")).height).toBe(2);
});

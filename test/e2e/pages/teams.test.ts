import { expect, test } from "vitest";
import { expectPageMeetsBars, PHONE, takeFaults, visit } from "../../helpers/browser.ts";
import { chartNamed, downloadOf, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

test("the keyboard goes from the chord diagram to a team, which is compared with another", async () => {
  const page = await site.open("/teams");
  await expectPageMeetsBars(page);
  const chord = page.getByRole("group", { name: "Chord diagram of teams" });
  await chord.getByRole("link", { name: "X-Men", exact: true }).focus();
  expect(await page.getByRole("tooltip").innerText()).toMatch(/X-Men\s+\d+ members/);
  await page.keyboard.press("Enter");
  await page.waitForURL("**/teams/X-Men");
  await page.getByRole("list", { name: "Leaders" }).getByRole("link", { name: "Cyclops" }).waitFor();
  expect(await downloadOf(chartNamed(page, "Who brings what").getByRole("button", { name: "Download CSV" }))).toMatch(
    /Weather Control,1,Storm/,
  );

  await page.getByRole("combobox", { name: "Compare with another team" }).fill("Fantastic Four");
  await page.keyboard.press("Enter");
  await page.getByRole("group", { name: "Only Fantastic Four" }).getByRole("link", { name: "Thing" }).waitFor();
  expect(paramsOf(page).get("vs")).toBe("Fantastic Four");
  await expectPageMeetsBars(page);
});

test("a team of any name has a page that its member links to, and an unknown one suggests another", async () => {
  const name = "100% <b>A/C</b>, eq:x?";
  await site.api("/query/add", {
    name: "Loner",
    "debut/month": "1999-01-01",
    "team-affiliation": [{ "team/name": name }],
  });
  const page = await site.open("/heroes/Loner");
  await page.getByRole("link", { name }).click();
  await page.getByRole("heading", { level: 1, name }).waitFor();
  await page.getByRole("link", { name: "List the members" }).click();
  await page.getByRole("rowheader", { name: "Loner" }).waitFor();
  expect(takeFaults(page)).toEqual([]);
  expect(await visit(page, "/teams/xmen")).toBe(404);
  expect(await page.getByRole("link", { name: "X-Men" }).getAttribute("href")).toBe("/teams/X-Men");
});

test("a team is built from heroes or from powers, and is its address", async () => {
  const page = await site.open("/team-builder?hero=Storm&powers=weather-control&powers=web-creation");
  const [best] = (await site.api("/api/insights/coverage?hero=Storm")).candidates.items;
  await page.getByRole("link", { name: `Add ${best.name}` }).click();
  await eventually(() => paramsOf(page).getAll("hero")).toEqual(["Storm", best.name]);
  await page.reload();
  const { powers } = await site.api(`/api/insights/coverage?hero=Storm&hero=${encodeURIComponent(best.name)}`);
  expect(await page.locator("#heroes").getByRole("status").innerText()).toMatch(
    new RegExp(`^${powers.items.length} of`),
  );
  expect(await page.locator("#powers").getByRole("status").innerText()).toBe(
    "Proven smallest: no team of 1 has them all.",
  );
  await expectPageMeetsBars(page);
});

test("a family tree tells ties apart, and leads on through someone who is no hero", async () => {
  const page = await site.open("/heroes/Superman");
  await page.getByRole("link", { name: "See the family tree" }).click();
  const kinds = await page.getByRole("list", { name: "Kinds of tie" }).innerText();
  for (const kind of ["Birth", "Marriage", "Adoption", "Clone"]) expect(kinds).toContain(kind);
  await expectPageMeetsBars(page);
  const tree = page.getByRole("group", { name: /^The family tree of/ });
  await tree.getByRole("link", { name: "Martha Kent adoptive mother" }).click();
  await tree.getByRole("link", { name: "Superman adoptive child" }).waitFor();
});

test("likeness can be weighted by rarity, and a group's cell lists its holders", async () => {
  const page = await site.open("/heroes/Magneto");
  const alike = chartNamed(page, "Most like Magneto");
  await alike.getByRole("link", { name: "By rarity" }).click();
  const [{ name, score }] = await site.api("/api/heroes/Magneto/similar?weight=rarity");
  await eventually(() => alike.getByRole("listitem").first().innerText()).toMatch(
    new RegExp(`${name}\\s+${Math.round(score * 100)}%`),
  );

  await visit(page, "/powers?group-by=decade");
  const cell = page.getByRole("link", { name: /1960s: Flight/ });
  const [, holders] = /\. (\d+) of/.exec((await cell.getAttribute("aria-label")) ?? "") ?? [];
  await cell.click();
  await eventually(() => page.locator("main").getByRole("status").first().innerText()).toMatch(
    new RegExp(`^${holders} of`),
  );
});

test("the dashboard and the powers page give the top power the same share", async () => {
  const { powered, powers } = await site.api("/api/insights/ranking");
  const share = `${Math.round((100 * powers.items[0].holders) / powered)}%`;
  const page = await site.open("/dashboard");
  expect(await page.locator("main dl").first().innerText()).toMatch(
    new RegExp(`${share}\\s+of the ${powered} with powers`),
  );
  await visit(page, "/powers");
  expect(await page.locator("main header").innerText()).toContain(share);
});

test("on a phone the header is low, and a hero's sections are one tap away from anywhere", async () => {
  const page = await site.open("/heroes/Batman", { viewport: PHONE });
  expect((await page.getByRole("banner").boundingBox())?.height).toBeLessThan(PHONE.height / 8);
  const sections = page.getByRole("navigation", { name: "On this page" });
  await sections.getByRole("link", { name: "Teams" }).click();
  expect((await page.locator("#teams").boundingBox())?.y).toBeLessThan(100);
  expect((await sections.boundingBox())?.y).toBe(0);
});

test("a shared link has a title, a description and an image of its own", async () => {
  await site.api("/query/add", { name: "悟空 🐒" });
  const paths = [
    "/teams",
    "/teams/X-Men",
    "/team-builder?hero=Storm&hero=Thor",
    "/heroes/Storm/family",
    "/heroes/悟空 🐒",
  ];
  const images = new Set<string>();
  for (const path of paths) {
    const html = await (await fetch(site.url(path))).text();
    const tag = (name: string) =>
      new RegExp(`property="og:${name}" content="([^"]+)"`).exec(html)?.[1].replaceAll("&amp;", "&") ?? "";
    expect([tag("title"), tag("description")], path).not.toContain("");
    expect(tag("image")).toContain(site.url("/preview.png"));
    const image = Buffer.from(await (await fetch(tag("image"))).arrayBuffer());
    expect([image.toString("latin1", 1, 4), image.readUInt32BE(16), image.readUInt32BE(20)]).toEqual([
      "PNG",
      1200,
      630,
    ]);
    images.add(image.toString("base64"));
  }
  expect(images.size).toBe(paths.length);
});

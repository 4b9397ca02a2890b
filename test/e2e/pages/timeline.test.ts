import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { expectPageMeetsBars } from "../../helpers/browser.ts";
import { downloadOf, dragAcross, eventually, paramsOf, useSite } from "../../helpers/site.ts";

const site = useSite();

async function tableAt(path: string): Promise<string[][]> {
  const page = await site.open(path);
  return parse(await downloadOf(page.getByRole("button", { name: "Download CSV" })));
}

test("every series has every month, with 0 where nobody debuted", async () => {
  const [header, ...rows] = await tableAt("/timeline?interval=month&split-by=gender&from=1962&to=1963");
  expect(header).toEqual(expect.arrayContaining(["Male", "Female"]));
  expect([rows.length, rows[0][0], rows[23][0]]).toEqual([24, "Jan 1962", "Dec 1963"]);
  const cells = rows.flatMap((row) => row.slice(1));
  expect(cells).toContain("0");
  expect(cells).not.toContain("");
});

test("a month without heroes has no rating, which is not a rating of 0", async () => {
  const view = "/timeline?interval=month&split-by=none&from=1962&to=1963";
  const [counts, ratings] = [await tableAt(view), await tableAt(`${view}&measure=percentile&of=strength`)];
  expect(counts.some(([, count]) => count === "0")).toBe(true);
  counts.forEach(([, count], row) => count === "0" && expect(ratings[row][1]).toBe(""));
  expect(ratings.slice(1).some(([, rating]) => Number(rating) > 0)).toBe(true);
});

test("dragging zooms in, and the buttons zoom out again", async () => {
  const page = await site.open("/timeline");
  await expectPageMeetsBars(page);
  const lane = page.getByRole("slider").first();
  const lastBin = async () => Number(await lane.getAttribute("aria-valuemax"));
  const whole = await lastBin();
  await dragAcross(lane, 0.25, 0.5);
  await eventually(lastBin).toBeLessThan(whole / 3);
  expect(paramsOf(page).get("from")).toMatch(/^\d{4}-01$/);
  await page.getByRole("link", { name: "Show all years" }).click();
  await eventually(lastBin).toBe(whole);
});

test("a power can be added as a series, and its bars lead to its heroes", async () => {
  const page = await site.open("/timeline?interval=decade&split-by=powers&measure=percentile-rank&from=1960");
  await page.getByLabel("Add a series").selectOption({ label: "Telepathy" });
  const lane = page.getByRole("slider", { name: /Telepathy$/ });
  await lane.waitFor();
  await expectPageMeetsBars(page);
  await lane.press("Enter");
  await page.waitForURL("**/heroes?*");
  expect([...paramsOf(page)]).toEqual([
    ["powers", "telepathy"],
    ["debut/year", "ge:1960"],
    ["debut/year", "lt:1970"],
  ]);
});

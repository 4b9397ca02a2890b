import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import * as library from "../../../lib/datalog/index.ts";
import { exportedNames } from "./support.ts";

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const PAGES = [
  ["docs/reference/library.md", "datalog"],
  ["docs/reference/datascript.md", "datascript"],
];

test.each(PAGES)("each example in %s gives what its comment says", async (path, folderName) => {
  const page = await readFile(fromRoot(path), "utf8");
  const program = Array.from(page.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code)
    .join("\n")
    .replaceAll(`"hero-explorer/${folderName}"`, JSON.stringify(fromRoot(`lib/${folderName}/index.ts`)))
    .replace(/^(\S.*); \/\/ => (.*)$/gm, "claims.push([$1, $2]);");
  const folder = await mkdtemp(join(tmpdir(), "library-docs-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, "examples.ts");
  await writeFile(file, `export const claims: unknown[][] = [];\n${program}`);

  const { claims } = (await import(file)) as { claims: [actual: unknown, stated: unknown][] };
  expect(claims).toHaveLength(page.split("// =>").length - 1);
  for (const [actual, stated] of claims) expect(actual).toEqual(stated);
});

test("the library exports these values and no others", () => {
  const released = `Char DatalogError EdnError Keyword List Sym Tagged Uuid datoms dbWith emptyDb entity explain kw
    loadDb parseEdn printEdn pull q query queryAsync saveDb sym transact`;
  expect(Object.keys(library).sort()).toEqual(released.split(/\s+/));
});

test.each(PAGES)("%s names every export, types included", async (path, folderName) => {
  const page = await readFile(fromRoot(path), "utf8");
  const names = await exportedNames(folderName);
  expect(names).toContain("TxReport");
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});

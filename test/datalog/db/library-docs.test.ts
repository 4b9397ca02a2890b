import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import * as library from "../../../lib/datalog/index.ts";

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

test("each example in docs/reference/library.md gives what its comment says", async () => {
  const page = await readFile(fromRoot("docs/reference/library.md"), "utf8");
  const program = Array.from(page.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code)
    .join("\n")
    .replaceAll('"hero-explorer/datalog"', JSON.stringify(fromRoot("lib/datalog/index.ts")))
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

test("docs/reference/library.md names every export, types included", async () => {
  const [page, source] = await Promise.all(
    ["docs/reference/library.md", "lib/datalog/index.ts"].map((path) => readFile(fromRoot(path), "utf8")),
  );
  const names = Array.from(source.matchAll(/\{([^}]*)\}/g), ([, list]) => list.match(/\b(?!type\b)\w+/g) ?? []).flat();
  expect(names).toContain("TxReport");
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});

import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, it } from "vitest";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { run } from "./shell.ts";

const PROGRAM = `
import { DatalogError, dbWith, emptyDb, loadDb, q, saveDb } from "hero-explorer-datalog";
import d, { type Entity, type TxReport } from "hero-explorer-datalog/datascript";

const db = loadDb(saveDb(dbWith(emptyDb(), [{ name: "Ada" }])));
const names: string[] = q<string[]>('[:find [?n ...] :where [_ :name ?n] [(re-find #"^A" ?n)]]', db);

const schema = { mentor: { ":db/valueType": ":db.type/ref" } };
const report: TxReport = d.transact(d.create_conn(schema), [{ name: "Bo", mentor: { name: "Cy" } }]);
const mentor = d.entity(report.db_after, 1)?.get<Entity>("mentor")?.get<string>("name");

let isOneEngine = false;
try {
  // @ts-expect-error A database is no connection.
  d.transact(report.db_after, []);
} catch (error) {
  isOneEngine = error instanceof DatalogError;
}
console.log(JSON.stringify([names, mentor, isOneEngine]));
`;
const OUTPUT = '[["Ada"],"Cy",true]';

const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));

beforeAll(async () => {
  const tarball = await run(PACKAGE_ROOT, "npm", "run", "--silent", "pack:engine", "--", folder);
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  writeFileSync(join(folder, "main.ts"), PROGRAM);
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", tarball);
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

it("takes less than 3 MB, with its dependencies", () => {
  const modules = join(folder, "node_modules");
  const sizes = readdirSync(modules, { recursive: true, encoding: "utf8" }).map(
    (path) => statSync(join(modules, path)).size,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(3_000_000);
});

it("gives a program both APIs, with their types", async () => {
  const tsc = join(PACKAGE_ROOT, "node_modules", "typescript", "bin", "tsc");
  await run(folder, process.execPath, tsc, "main.ts", "--strict", "--module", "nodenext", "--target", "es2022");
  expect(await run(folder, process.execPath, "main.js")).toBe(OUTPUT);
});

it("can be required, as DataScript is", async () => {
  const script = 'const d = require("hero-explorer-datalog/datascript"); d.q("[:find ?x . :in ?x]", "required")';
  expect(await run(folder, process.execPath, "--input-type=commonjs", "-p", script)).toBe("required");
});

it("bundles for a browser, and runs without Node's globals", async () => {
  const { outputFiles } = await build({
    entryPoints: [join(folder, "main.ts")],
    bundle: true,
    minify: true,
    write: false,
  });
  const lines: string[] = [];
  const console = { log: (line: string) => lines.push(line) };
  runInNewContext(outputFiles[0].text, { console, performance, TextDecoder, TextEncoder });
  expect(lines).toEqual([OUTPUT]);
});

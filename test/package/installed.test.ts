import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { startTestServer } from "../helpers/server.ts";
import { run } from "./shell.ts";

const SOURCES = {
  "a tarball": async (folder: string) =>
    join(folder, await run(PACKAGE_ROOT, "npm", "pack", "--silent", "--pack-destination", folder)),
  // This installs what is committed.
  "a git URL": async () => `git+${pathToFileURL(PACKAGE_ROOT).href}`,
};

const PROGRAM = `
import { start } from "hero-explorer";
import { clause, createClient, find, variable } from "hero-explorer/client";
import { dbWith, emptyDb, q } from "hero-explorer/datalog";
import d from "hero-explorer/datascript";

const db = dbWith(emptyDb(), [{ name: "Ada" }]);
const local: [string][] = q<[string][]>("[:find ?n :where [_ :name ?n]]", db);
// @ts-expect-error A database is opaque.
void db.values;
d.entity(d.empty_db(), 1)?.get("name");

const server = await start({ env: { PORT: "0" } });
const client = createClient({ url: server.url });
const [hero, height] = [variable("hero"), variable<number>("height")];
const rows: [number][] = await client.q(find(height).where(clause.fact(hero, "name", "Storm"), clause.fact(hero, "height", height)));
// @ts-expect-error The types are real: a list of names is no number.
const names: number = await client.names();
const page = await fetch(server.url + "/dashboard");
await page.text();
await server.stop();
console.log(JSON.stringify([local, rows, page.status, typeof names]));
`;

describe.each(Object.entries(SOURCES))("the package, installed from %s", (_, sourceIn) => {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  const cli = join(folder, "node_modules", ".bin", "hero-explorer");

  beforeAll(async () => {
    writeFileSync(join(folder, "package.json"), '{"type": "module"}');
    await run(folder, "npm", "install", "--prefer-offline", "--no-audit", await sourceIn(folder));
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it("serves the whole product, with its store in the working folder", async () => {
    const server = await startTestServer({ cli });
    onTestFinished(async () => void (await server.stop()));
    expect(existsSync(join(server.folder, ".hero-explorer", "store.db"))).toBe(true);
    const pages = ["/", "/dashboard", "/heroes/Storm", "/powers", "/data", "/workbench", "/learn/rules"];
    const routes = ["/swagger.json", "/swagger-ui/swagger-ui.css", "/api/heroes", "/_xtdb/status", "/icon.svg"];
    const html = await (await fetch(`${server.url}/dashboard`)).text();
    const assets = html.match(/\/_next\/static\/[\w./~-]+/g);
    for (const path of [...pages, ...routes, ...new Set(assets)]) {
      const response = await fetch(server.url + path);
      await response.arrayBuffer();
      expect([path, response.status]).toEqual([path, 200]);
    }
  });

  it("gives a program the engine, the client and the server, with their types", async () => {
    writeFileSync(join(folder, "main.ts"), PROGRAM);
    const tsc = join(PACKAGE_ROOT, "node_modules", "typescript", "bin", "tsc");
    await run(folder, process.execPath, tsc, "main.ts", "--strict", "--module", "nodenext", "--target", "es2022");
    expect(await run(folder, process.execPath, "main.js")).toBe('[[["Ada"]],[[180]],200,"object"]');
  });
});

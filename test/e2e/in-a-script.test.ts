import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { tempFolder } from "../store/support.ts";

const PRELUDE = `
import { start } from ${JSON.stringify(`${pathToFileURL(PACKAGE_ROOT).href}/dist/lib/index.js`)};
const serve = (name) => start({ env: { PORT: "0", DATABASE_URL: "file:" + name }, empty: true });
const visit = async ({ url }) => {
  const page = await fetch(url + "/dashboard");
  await page.text();
  return page.status;
};`;

function run(script: string) {
  const args = ["--input-type=module", "--eval", PRELUDE + script];
  return spawnSync(process.execPath, args, { cwd: tempFolder(), env: {}, encoding: "utf8", timeout: 200_000 });
}

describe("a script", () => {
  it("starts and stops servers side by side and in turn, keeps its output to itself, and exits", () => {
    const outcome = run(`
      const [first, second] = await Promise.all([serve("a"), serve("b")]);
      const statuses = [await visit(first), await visit(second)];
      await first.stop();
      statuses.push(await visit(second));
      await second.stop();
      const again = await serve("a");
      statuses.push(await visit(again));
      await again.stop();
      console.log(statuses.join());`);
    expect(outcome).toMatchObject({ status: 0, stdout: "200,200,200,200\n", stderr: "" });
  });

  it("keeps its own Date", () => {
    const outcome = run(`
      const before = Date;
      const server = await serve("a");
      console.log(await visit(server), Date === before, new Date().constructor === before);
      await server.stop();`);
    expect(outcome).toMatchObject({ status: 0, stdout: "200 true true\n" });
  });

  it.each(["throw new Error('mine');", "Promise.reject(new Error('mine'));"])("still dies of %s", (fault) => {
    const outcome = run(`await visit(await serve("a")); setTimeout(() => { ${fault} });`);
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("Error: mine") });
  });

  it("outlives a stray rejection during a request", () => {
    const outcome = run(`
      const hooks = { afterSave: () => void Promise.reject(new Error("stray")) };
      const server = await start({ env: { PORT: "0" }, hooks });
      await fetch(server.url + "/api/heroes/Storm", { method: "PATCH", body: '{"height": 181}' });
      console.log(await visit(server));
      await server.stop();`);
    expect(outcome).toMatchObject({ status: 0, stdout: "200\n", stderr: expect.stringContaining("Error: stray") });
  });
});

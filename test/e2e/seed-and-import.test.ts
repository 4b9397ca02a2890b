import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder, writeFiles } from "../helpers/csv.ts";
import { hasPublicData, PUBLIC_DATA_DIR } from "../helpers/public-data.ts";
import { CLI } from "../helpers/server.ts";

/** Runs the command in a folder of its own, which is where its store goes. */
function newShell(env: Record<string, string> = {}) {
  const cwd = scratchFolder();
  const run = (...args: string[]) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
      execFile(process.execPath, [CLI, ...args], { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      ),
    );
  return { run, hasStore: () => existsSync(join(cwd, ".hero-explorer")) };
}

test("seed previews, loads with progress and a report, and skips what it has seen", async () => {
  const { run, hasStore } = newShell();
  const [path] = writeFiles("name;Height\nOwl;170,5\nMoth;short\n");
  expect(await run("seed", "--dry-run", path)).toMatchObject({
    stdout: '{"name":"Moth","kind":"hero"}\n{"name":"Owl","kind":"hero","height":170.5}\n',
    stderr: expect.stringContaining("file-1.csv, line 3, column Height: This is not a height"),
  });
  expect(hasStore()).toBe(false);
  expect(await run("seed", path)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Loaded 2 heroes"),
    stderr: expect.stringContaining("% Reading file-1.csv"),
  });
  expect((await run("seed", path)).stdout).toContain("file-1.csv: skipped");
});

test("import asks what it cannot settle, previews, imports and updates", async () => {
  const { run, hasStore } = newShell();
  const [first, second] = writeFiles("id,Seen\n007,01/02/2024\n", "id,Seen\n007,03/02/2024\n008,\n");
  expect(await run("import", "--dry-run", first)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/line 2, column seen.*date-order/),
  });
  expect((await run("import", "--dry-run", first, "--date-order", "dmy")).stdout).toBe(
    '{"id":"007","seen":"2024-02-01T00:00:00.000Z"}\n',
  );
  expect(hasStore()).toBe(false);
  expect((await run("import", first, "--name", "visits", "--date-order", "seen:dmy")).stdout).toContain(
    "Imported visits: 1 added",
  );
  expect((await run("import", second, "--name", "visits")).stdout).toContain(
    "Updated visits: 1 added, 1 changed, 0 removed",
  );
});

test("import reads standard input, appends, and lists the rows that it skips", async () => {
  const cwd = scratchFolder();
  const run = (input: string, ...args: string[]) =>
    spawnSync(process.execPath, [CLI, "import", "-", ...args], { cwd, env: {}, input, encoding: "utf8" });
  expect(run("id,n\n1,5\n").stderr).toContain("--name must give");
  expect(run('{"id": 1, "n": 5}\n', "--name", "log").stdout).toContain("Imported log: 1 added");
  expect(run("id,n\n2,6\n3,7,8\n", "--name", "log", "--append", "--skip-bad-rows")).toMatchObject({
    stdout: expect.stringContaining("1 added, 0 changed, 0 removed"),
    stderr: expect.stringContaining("stdin, line 3: The row is skipped, as it has 3 cells"),
  });
});

test.skipIf(!hasPublicData)("seed --download loads the public set from a mirror, and fetches it once", async () => {
  let requests = 0;
  const mirror = createServer((request, response) => {
    requests++;
    response.end(readFileSync(join(PUBLIC_DATA_DIR, basename(request.url ?? ""))));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void mirror.close());
  await once(mirror, "listening");
  const { run } = newShell({ PUBLIC_DATA_URL: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}` });
  expect((await run("seed", "--download")).stdout).toContain("Loaded 758 heroes");
  expect((await run("seed", "--download")).stdout).toContain("Nothing new to load.");
  expect(requests).toBe(3);
});

import { execFile, spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { verifyStore } from "../../../lib/store/index.ts";
import { startPostgres } from "../../helpers/postgres.ts";
import { open, sql, sqliteUrl, tempFolder, write } from "../support.ts";
import { advance, brokenIn, countIn } from "./workload.ts";

const PRIVATE_MOUNTS = ["--user", "--map-root-user", "--mount"];
const canMount = spawnSync("unshare", [...PRIVATE_MOUNTS, "mount", "-t", "tmpfs", "none", tmpdir()]).status === 0;

// If this user cannot mount a small disk, a file size limit is used instead. That limit cannot be lifted again.
it(`SQLite refuses writes on ${canMount ? "a full disk" : "files that cannot grow"}, goes on reading and loses nothing`, async () => {
  const folder = tempFolder();
  const node = [
    process.execPath,
    "--import",
    "tsx",
    join(import.meta.dirname, "full-disk-process.ts"),
    sqliteUrl(folder),
  ];
  const onSmallDisk =
    'mount -t tmpfs -o size=3m none "$0" && head -c 2400000 /dev/zero > "$0/ballast" && exec "$@" "$0/ballast"';
  const [command, ...args] = canMount
    ? ["unshare", ...PRIVATE_MOUNTS, "sh", "-c", onSmallDisk, folder, ...node]
    : ["sh", "-c", 'ulimit -f 1000 && exec "$@"', "sh", ...node];
  const outcome = JSON.parse((await promisify(execFile)(command, args)).stdout);

  const { acknowledged } = outcome;
  expect(acknowledged).toBeGreaterThan(0);
  const refusal = { kind: "unavailable", message: expect.stringMatching(/^Cannot use the database .*disk/) };
  expect(outcome).toEqual({
    acknowledged,
    refusals: [refusal, refusal, refusal],
    read: acknowledged,
    ...(canMount ? { next: acknowledged + 1, kept: acknowledged + 1 } : { kept: acknowledged }),
    broken: [],
    problems: [],
  });
});

it.runIf(canMount)("PostgreSQL refuses writes on a full disk, goes on reading and recovers", async () => {
  // Mounting needs root, and PostgreSQL refuses to run as root, so a second user namespace drops root again.
  const withSmallDisk =
    'mkdir small && mount -t tmpfs -o size=1500k,mode=700 none small && exec unshare --map-user=1000 "$@"';
  const postgres = await startPostgres(["unshare", ...PRIVATE_MOUNTS, "sh", "-c", withSmallDisk, "sh"]);
  onTestFinished(() => postgres.stop());
  const databaseUrl = await postgres.createDatabase();
  await sql(databaseUrl, `CREATE TABLESPACE small LOCATION '${join(postgres.folder, "small")}'`);
  await sql(databaseUrl, "ALTER ROLE hero SET default_tablespace = small");
  await sql(databaseUrl, "CREATE TABLE ballast AS SELECT generate_series(1, 25000)");

  const store = await open(databaseUrl);
  let [acknowledged, refusal] = [0, undefined];
  while (!refusal) {
    await write(store, advance).then(
      ({ value }) => (acknowledged = value),
      (error) => (refusal = error),
    );
  }
  expect(acknowledged).toBeGreaterThan(0);
  expect(refusal).toMatchObject({
    kind: "unavailable",
    message: expect.stringMatching(/^Cannot use the database .*No space left on device/),
  });
  expect(countIn((await store.at()).db)).toBe(acknowledged);

  await sql(databaseUrl, "DROP TABLE ballast");
  expect((await write(store, advance)).value).toBe(acknowledged + 1);
  const { db } = await (await open(databaseUrl)).at();
  expect([countIn(db), brokenIn(db)]).toEqual([acknowledged + 1, []]);
  expect((await verifyStore({ databaseUrl })).problems).toEqual([]);
});

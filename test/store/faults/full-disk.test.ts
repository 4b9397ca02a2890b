import { execFile, spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { sqliteUrl, tempFolder } from "../support.ts";

const PRIVATE_MOUNTS = ["--user", "--map-root-user", "--mount"];
const canMount = spawnSync("unshare", [...PRIVATE_MOUNTS, "mount", "-t", "tmpfs", "none", tmpdir()]).status === 0;

// Where this user may not mount a small disk, a limit on the size of files stands in, and cannot be lifted again.
it(`refuses writes on ${canMount ? "a full disk" : "files that cannot grow"}, goes on reading and loses nothing`, async () => {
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

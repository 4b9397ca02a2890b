import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openStore, type StoreOptions, verifyStore } from "../../../lib/store/index.ts";
import { Random } from "../../helpers/random.ts";
import { contents, filesHolding, onBothDatabases, open, tempFolder } from "../support.ts";
import { KILLS, SEED, TIME_LIMIT_MS } from "./scale.ts";
import { brokenIn, countIn, evictsAt, secretOf } from "./workload.ts";

/** Kills a writing process `delayMs` after its first acknowledgement, and returns all that it had. */
async function writeUntilKilled(options: StoreOptions, delayMs: number): Promise<number[]> {
  const script = join(import.meta.dirname, "writer-process.ts");
  const child = spawn(process.execPath, ["--import", "tsx", script, JSON.stringify(options)]);
  let [output, errors] = ["", ""];
  child.stdout
    .on("data", (chunk) => (output += chunk))
    .once("data", () => setTimeout(() => child.kill("SIGKILL"), delayMs));
  child.stderr.on("data", (chunk) => (errors += chunk));
  const [, signal] = await once(child, "close");
  expect(signal, errors).toBe("SIGKILL");
  return output.trim().split("\n").map(Number);
}

onBothDatabases((newUrl) => {
  it(
    `keeps every acknowledged transaction whole through ${KILLS} kills (seed ${SEED})`,
    { timeout: TIME_LIMIT_MS },
    async () => {
      const random = new Random(SEED);
      const options = { databaseUrl: await newUrl(), checkpointUrl: tempFolder() };
      const { databaseUrl, checkpointUrl } = options;
      const folders = [checkpointUrl, ...(databaseUrl.startsWith("file:") ? [join(databaseUrl.slice(5), "..")] : [])];
      const acknowledged: number[] = [];

      for (let kill = 0; kill < KILLS; kill++) {
        // Every other time, two processes contend for the log.
        const writers = Array.from({ length: 1 + (kill % 2) }, () => ({
          ...options,
          checkpointIntervalMs: random.int(10, 70),
        }));
        acknowledged.push(
          ...(await Promise.all(writers.map((writer) => writeUntilKilled(writer, random.int(0, 300))))).flat(),
        );

        const store = await openStore(options);
        const { db } = await store.at();
        await store.close();
        expect(countIn(db)).toBeGreaterThanOrEqual(Math.max(...acknowledged));
        expect(store.latest()?.txId).toBe(countIn(db) - 1);
        expect(brokenIn(db)).toEqual([]);
        let evicted = countIn(db);
        while (!evictsAt(evicted)) evicted--;
        expect(folders.flatMap((folder) => filesHolding(folder, secretOf(evicted - 1)))).toEqual([]);
      }

      expect(new Set(acknowledged).size).toBe(acknowledged.length);
      expect((await verifyStore(options)).problems).toEqual([]);
      const [replayed, restored] = [await open(databaseUrl), await open(databaseUrl, options)];
      expect(contents((await restored.at()).db)).toEqual(contents((await replayed.at()).db));
    },
  );
});

// A large table, from import to eviction, beside DuckDB on one thread.
//
//   npm run bench -- table                  orders at two sizes, a wide table, and one of long texts
//   npm run bench -- table orders 5000000   one shape, at these sizes
import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatMs, formatRatio, printTable } from "../measure.ts";
import type { Figures, Job } from "./figures.ts";
import { measureProduct } from "./product.ts";
import { SHAPES, writeTable } from "./shapes.ts";

const SIZES: Readonly<Record<string, readonly number[]>> = {
  orders: [100_000, 1_000_000],
  wide: [20_000],
  long: [20_000],
};

const formatBytes = (bytes: number): string =>
  `${(bytes / 1e6).toLocaleString("en-US", { maximumSignificantDigits: 3 })} MB`;

function measurePeer(job: Job): Figures {
  const args = [...process.execArgv, join(import.meta.dirname, "duckdb.ts"), JSON.stringify(job)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })) as Figures;
}

/** Prints one table. `smaller` has our figures for the size before, if there was one. */
function report(title: string, ours: Figures, peer: Figures, smaller: Figures | undefined): void {
  const lines = (unit: "ms" | "bytes", format: (figure: number) => string): string[][] =>
    Object.entries(ours[unit]).map(([name, figure]) => {
      const [theirs, earlier] = [peer[unit][name], smaller?.[unit][name]] as (number | undefined)[];
      const ratio = (other: number | undefined): string => (other ? formatRatio(figure / other) : "");
      const ofImport = unit === "ms" ? ratio(peer.ms.import) : "";
      return [
        name,
        format(figure),
        theirs === undefined ? "" : format(theirs),
        ratio(theirs),
        ofImport,
        ratio(earlier),
      ];
    });
  const header = ["", "Ours", "DuckDB", "Ratio", "To DuckDB's import", "To the smaller table"];
  printTable(title, header, [...lines("ms", formatMs), ...lines("bytes", formatBytes)]);
}

async function run(shape: string, rows: number, smaller: Figures | undefined): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-bench-"));
  const job = { shape, folder, file: join(folder, "t.csv"), changedFile: join(folder, "changed.csv") };
  try {
    await writeTable(job.file, SHAPES[shape], rows, false);
    await writeTable(job.changedFile, SHAPES[shape], rows, true);
    const [peer, ours] = [measurePeer(job), await measureProduct(job, rows)];
    report(
      `${shape}: ${rows.toLocaleString("en-US")} rows, ${formatBytes(statSync(job.file).size)}`,
      ours,
      peer,
      smaller,
    );
    for (const [name, answer] of Object.entries(peer.answers))
      deepStrictEqual({ [name]: ours.answers[name] }, { [name]: answer });
    return ours;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const [chosen, ...sizes] = process.argv.slice(2) as [string | undefined, ...string[]];
if (chosen !== undefined && !(chosen in SHAPES)) throw new Error(`The shapes are ${Object.keys(SHAPES).join(", ")}.`);
for (const shape of chosen === undefined ? Object.keys(SHAPES) : [chosen]) {
  let smaller: Figures | undefined;
  for (const rows of sizes.length > 0 ? sizes.map(Number) : SIZES[shape]) smaller = await run(shape, rows, smaller);
}

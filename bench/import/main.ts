// Imports the Marvel table, and ten times its rows, through the API of a system on a new SQLite file.
// Each size gets a process of its own, so that the peak memory is its own.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PUBLIC_DATA_DIR } from "../public-data.ts";
import type { Measurement } from "./measure.ts";

const MARVEL_FILE = join(PUBLIC_DATA_DIR, "other", "marvel-wikia-data.csv");
const TIMES = 10;

/** The same rows again and again, each copy with keys and names of its own. */
function multiplied(text: string, times: number): string {
  const [header, ...rows] = text.trim().split(/[\r\n]+/);
  const copy = (number: number): string[] =>
    rows.map((row) =>
      row.replace(
        /^(\d+),("?)(.*?),\\\//,
        (_, id: string, quote: string, name: string) =>
          `${number}${id.padStart(7, "0")},${quote}${number} ${name},\\/${number}`,
      ),
    );
  return [header, ...rows, ...Array.from({ length: times - 1 }, (_, index) => copy(index + 1)).flat()].join("\r");
}

function measure(file: string): Measurement {
  const args = [...process.execArgv, join(import.meta.dirname, "measure.ts"), file];
  return JSON.parse(
    execFileSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }),
  ) as Measurement;
}

function run(file: string): void {
  const folder = mkdtempSync(join(tmpdir(), "hero-bench-"));
  try {
    const larger = join(folder, "larger.csv");
    writeFileSync(larger, multiplied(readFileSync(file, "utf8"), TIMES));
    const [once, tenfold] = [measure(file), measure(larger)];
    console.table({ "the file": once, [`${TIMES} times its rows`]: tenfold });
    console.log(
      `${TIMES} times the rows take ${(tenfold["import, ms"] / once["import, ms"]).toFixed(1)} times as long.`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const file = process.argv[2] ?? MARVEL_FILE;
if (existsSync(file)) run(file);
else console.log(`Skipped: ${file} is absent. Give the path of FiveThirtyEight's marvel-wikia-data.csv.`);

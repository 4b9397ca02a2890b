import { collectGarbage as collect } from "../lib/support/garbage.ts";

/** Quick calls are timed in batches at least this long, so that the clock's grain does not matter. */
const BATCH_MS = 10;

/** Returns a reading of the time on the clock, less whatever part of it the process spent waiting for a processor. */
function stopwatch(): () => number {
  const [start, startUsage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(startUsage);
    // Where the system counts processor time coarsely, a short batch may seem to have used none.
    return Math.min(performance.now() - start, (user + system) / 1000 || Infinity);
  };
}

/**
 * Milliseconds for one call of synchronous `work`: the best batch within about `budgetMs`. The best, because other programs,
 * and a compiler that has not warmed up, only ever add time. Work that outlasts the budget is called once.
 */
export function bestTime(work: () => unknown, budgetMs = 500): number {
  let spent = 0;
  let best = Infinity;
  let calls = 1;
  do {
    const read = stopwatch();
    for (let call = 0; call < calls; call++) work();
    const elapsed = read();
    spent += elapsed;
    best = Math.min(best, elapsed / calls);
    if (elapsed < BATCH_MS) calls *= 2;
  } while (spent < budgetMs);
  return best;
}

/** As `bestTime`, for asynchronous work. It also returns what the first call gave. */
export async function bestTimeAsync<T>(work: () => Promise<T>, budgetMs = 500): Promise<{ ms: number; value: T }> {
  const readFirst = stopwatch();
  const value = await work();
  let best = readFirst();
  for (let spent = best, calls = 1; spent < budgetMs;) {
    const read = stopwatch();
    for (let call = 0; call < calls; call++) await work();
    const elapsed = read();
    spent += elapsed;
    best = Math.min(best, elapsed / calls);
    if (elapsed < BATCH_MS) calls *= 2;
  }
  return { ms: best, value };
}

/** Milliseconds for one call of `work`, and what it gave. */
export async function timeOnce<T>(work: () => T | Promise<T>): Promise<{ ms: number; value: T }> {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}

export function collectGarbage(): void {
  // The second round frees the array buffers that the first one found dead.
  collect();
  collect();
}

/** Bytes of heap and array buffers that are still reachable. */
export function liveBytes(): number {
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

const threeDigits = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export function formatMs(ms: number): string {
  if (ms < 1) return `${threeDigits(ms * 1000)} µs`;
  return ms < 1000 ? `${threeDigits(ms)} ms` : `${threeDigits(ms / 1000)} s`;
}

export function formatRatio(ratio: number): string {
  return `${threeDigits(ratio)}×`;
}

/** Prints a Markdown table whose columns line up. */
export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((name, column) => Math.max(3, name.length, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(" | ")} |`;
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  console.log([`\n## ${title}\n`, line(header), line(rule), ...rows.map(line)].join("\n"));
}

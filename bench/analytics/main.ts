// Races the engine against DuckDB, on one thread, and SQLite on joins, recursion and aggregates.
//
//   tsx bench/analytics/main.ts [--alone] [--rows COUNT] [filter]
//
// `filter` picks the workloads whose name contains it, or those of one suite: graphs, recursion, warehouse, updates or
// table. `--alone` leaves the peers out. `--rows` is the size of the large table, on which SQLite does not run.

import { parseArgs } from "node:util";
import { sort } from "d3-array";
import {
  bestTime,
  bestTimeAsync,
  collectGarbage,
  formatMs,
  formatRatio,
  geometricMean,
  printTable,
} from "../measure.ts";
import { loadDuckDb, loadOurs, loadSqlite, type Peer, sqlCell } from "./engines.ts";
import { GRAPHS } from "./graphs.ts";
import { largeTable } from "./large-table.ts";
import { RECURSION } from "./recursion.ts";
import { UPDATES } from "./updates.ts";
import { WAREHOUSE } from "./warehouse.ts";
import type { Rows, Suite } from "./workload.ts";

const BUDGET_MS = 600;
const TOLERANCE = 1e-10;

interface Timing {
  readonly name: string;
  readonly answer: readonly unknown[];
  readonly ours: number;
  DuckDB: number;
  SQLite: number;
}

const { values: flags, positionals } = parseArgs({
  options: { alone: { type: "boolean" }, rows: { type: "string", default: "1000000" } },
  allowPositionals: true,
});
const filter = positionals.join(" ");

/** Sorted, so that the order of rows does not count. */
function answerOf(rows: Rows): unknown[] {
  const plain = (cell: unknown): unknown =>
    typeof cell === "bigint" ? Number(cell) : cell instanceof Date ? sqlCell(cell) : cell;
  const keyOf = (row: readonly unknown[]): string =>
    row.map((cell) => (typeof cell === "number" ? Math.round(cell) : cell)).join();
  return sort(
    rows.map((row) => row.map(plain)),
    keyOf,
  ).flat();
}

/** A sum of doubles depends a little on the order of its terms. */
function agree(a: readonly unknown[], b: readonly unknown[]): boolean {
  const isNear = (x: unknown, y: unknown): boolean =>
    typeof x === "number" && typeof y === "number" && Math.abs(x - y) <= TOLERANCE * Math.abs(x);
  return a.length > 0 && a.length === b.length && a.every((cell, at) => cell === b[at] || isNear(cell, b[at]));
}

async function race(suite: Suite, withSqlite: boolean): Promise<Timing[]> {
  const workloads = suite.workloads.filter(({ name }) => suite.name === filter || name.includes(filter));
  if (workloads.length === 0) return [];
  const dataset = suite.data();
  const db = loadOurs(dataset);
  const timings = workloads.map((workload): Timing => {
    const run = workload.datalog(db);
    const answer = answerOf(run());
    collectGarbage();
    return { name: workload.name, answer, ours: bestTime(run, BUDGET_MS), DuckDB: NaN, SQLite: NaN };
  });
  const timePeer = async (name: "DuckDB" | "SQLite", peer: Peer): Promise<void> => {
    for (const [at, workload] of workloads.entries()) {
      const { ms, value } = await bestTimeAsync(workload.sql(peer.run, name), BUDGET_MS);
      if (!agree(answerOf(value), timings[at].answer)) throw new Error(`${name} disagrees on ${workload.name}.`);
      timings[at][name] = ms;
    }
    peer.close();
  };
  if (!flags.alone) await timePeer("DuckDB", await loadDuckDb(dataset));
  if (!flags.alone && withSqlite) await timePeer("SQLite", loadSqlite(dataset));
  return timings;
}

function print(title: string, timings: readonly Timing[]): void {
  if (timings.length === 0) return;
  const peers = (["DuckDB", "SQLite"] as const).filter((peer) => !Number.isNaN(timings[0][peer]));
  const ratios = Object.entries<(timing: Timing) => number>({
    "of DuckDB's": ({ ours, DuckDB }) => ours / DuckDB,
    "of the better peer's": ({ ours, DuckDB, SQLite }) => ours / Math.min(DuckDB, SQLite),
  }).slice(0, peers.length);
  const rows = timings.map((timing) => [
    timing.name,
    ...[timing.ours, ...peers.map((peer) => timing[peer])].map(formatMs),
    ...ratios.map(([, ratioOf]) => formatRatio(ratioOf(timing))),
  ]);
  const means = ratios.map(([, ratioOf]) => formatRatio(geometricMean(timings.map(ratioOf))));
  if (means.length > 0) rows.push(["geometric mean", "", ...peers.map(() => ""), ...means]);
  printTable(title, ["Workload", "Ours", ...peers, ...ratios.map(([name]) => name)], rows);
}

const timings: Timing[] = [];
for (const suite of [GRAPHS, RECURSION, WAREHOUSE, UPDATES]) timings.push(...(await race(suite, true)));
print("Analytics: time for one run", timings);
const onTable = await race(largeTable(Number(flags.rows)), false);
print(`Analytics: one table of ${Number(flags.rows).toLocaleString("en-US")} rows`, onTable);
if (timings.length + onTable.length === 0) {
  console.error(`No workload's name contains "${filter}".`);
  process.exitCode = 1;
}

// Races the engine against DataScript and SQLite in one process.
//
//   tsx bench/engine/main.ts [--alone] [filter]
//
// `filter` picks the workloads whose name or kind contains it, or is `memory`. `--alone` leaves the peers out.

import { parseArgs } from "node:util";
import {
  bestTime,
  collectGarbage,
  formatMs,
  formatRatio,
  geometricMean,
  printTable,
  printTargets,
  type Target,
} from "../measure.ts";
import type { Dataset } from "./data.ts";
import { DATASCRIPT, type DatalogEngine, load, OURS } from "./datalog-engines.ts";
import { bytesPerDatom } from "./memory.ts";
import { READS } from "./reads.ts";
import { loadSqlite } from "./sqlite.ts";
import { fingerprint, type Run, type Workload } from "./workload.ts";
import { WRITES } from "./writes.ts";

const LARGER_SCALE = 10;
/** About as many as the lookups and joins return. */
const TYPICAL_ROWS = 2500;
const BUDGET_MS = { read: 600, write: 2000 };
/** The best of many runs is luckier than the best of two, so the slower runs on the larger data get more time. */
const LARGER_BUDGET = 3;

interface Timing {
  readonly workload: Workload;
  readonly ours: number;
  readonly oursLarger: number;
  readonly datascript: number;
  readonly sqlite: number;
}

const { values: flags, positionals } = parseArgs({ options: { alone: { type: "boolean" } }, allowPositionals: true });
const filter = positionals.join(" ");

/** Times one engine on each workload. Only one dataset is in memory at a time, so no engine pays for another's. */
function timeAll<Database>(
  workloads: readonly Workload[],
  open: (dataset: Dataset) => Database,
  prepare: (workload: Workload, db: Database) => Run,
  budgetFactor = 1,
): { ms: number; answer: string }[] {
  let current: { dataset: Dataset; db: Database } | undefined;
  return workloads.map((workload) => {
    if (current?.dataset !== workload.dataset) current = { dataset: workload.dataset, db: open(workload.dataset) };
    const run = prepare(workload, current.db);
    const answer = fingerprint(run());
    collectGarbage();
    return { ms: bestTime(run, budgetFactor * BUDGET_MS[workload.kind]), answer };
  });
}

function race(workloads: readonly Workload[]): Timing[] {
  const timeDatalog = <Database>(engine: DatalogEngine<Database>, scale: number): ReturnType<typeof timeAll> =>
    timeAll(
      workloads,
      (dataset) => load(engine, dataset, scale),
      (workload, db) => workload.datalog(engine, db, scale),
      scale === 1 ? 1 : LARGER_BUDGET,
    );
  const ours = timeDatalog(OURS, 1);
  const larger = timeDatalog(OURS, LARGER_SCALE);
  const datascript = flags.alone ? undefined : timeDatalog(DATASCRIPT, 1);
  const sqlite = flags.alone ? undefined : timeAll(workloads, loadSqlite, (workload, db) => workload.sqlite(db));
  return workloads.map((workload, at) => {
    for (const [peer, results] of Object.entries({ DataScript: datascript, SQLite: sqlite })) {
      if (results && results[at].answer !== ours[at].answer) throw new Error(`${peer} disagrees on ${workload.name}.`);
    }
    const peers = { datascript: datascript?.[at].ms ?? NaN, sqlite: sqlite?.[at].ms ?? NaN };
    return { workload, ours: ours[at].ms, oursLarger: larger[at].ms, ...peers };
  });
}

function printTimings(timings: readonly Timing[]): void {
  const peers = flags.alone ? [] : ["DataScript", "SQLite", "vs DataScript", "vs SQLite"];
  const rows = timings.map(({ workload, ours, oursLarger, datascript, sqlite }) => [
    workload.name,
    formatMs(ours),
    ...(flags.alone
      ? []
      : [formatMs(datascript), formatMs(sqlite), formatRatio(datascript / ours), formatRatio(sqlite / ours)]),
    formatRatio(oursLarger / ours),
  ]);
  printTable("Engine: time for one run", ["Workload", "Ours", ...peers, "Ours on 10× the data"], rows);
}

function speedTargets(timings: readonly Timing[]): Target[] {
  const speedUps = (peer: "datascript" | "sqlite", kind?: Workload["kind"]): number[] =>
    timings.filter(({ workload }) => workload.kind === (kind ?? workload.kind)).map((t) => t[peer] / t.ours);
  const growth = (fixed: boolean): number[] =>
    timings.filter(({ workload }) => workload.fixedAnswer === fixed).map((t) => t.oursLarger / t.ours);
  const target = (name: string, ratio: number, bound: "≥" | "≤", goal: number): Target[] => {
    const met = bound === "≥" ? ratio >= goal : ratio <= goal;
    return Number.isFinite(ratio) ? [{ name, goal: `${bound} ${goal}×`, measured: formatRatio(ratio), met }] : [];
  };
  return [
    target("reads against DataScript, geometric mean", geometricMean(speedUps("datascript", "read")), "≥", 50),
    target("reads against SQLite, geometric mean", geometricMean(speedUps("sqlite", "read")), "≥", 3),
    target("writes against DataScript, geometric mean", geometricMean(speedUps("datascript", "write")), "≥", 8),
    target("the worst workload against DataScript", Math.min(...speedUps("datascript")), "≥", 3),
    target("10× the data, geometric mean", geometricMean(growth(false)), "≤", 13),
    target("10× the data and the same answer, geometric mean", geometricMean(growth(true)), "≤", 2),
  ].flat();
}

/**
 * The least that any engine pays for an answer. V8 takes fresh pages from the system for each array of more than about
 * 16,000 items, so on some machines ten times the rows cost far more than ten times as much.
 */
function printAnswerFloor(): void {
  const [small, large] = [1, LARGER_SCALE].map((scale) => bestTime(() => new Array<unknown>(TYPICAL_ROWS * scale)));
  const row = [`an empty array of ${TYPICAL_ROWS} items`, formatMs(small), formatMs(large), formatRatio(large / small)];
  printTable("Engine: for comparison, JavaScript alone", ["Work", "Time", "10× the items", "Growth"], [row]);
}

function memoryTarget(): Target {
  const ours = bytesPerDatom(OURS);
  const peer = flags.alone ? "" : ` (DataScript: ${bytesPerDatom(DATASCRIPT).toFixed(0)})`;
  return { name: `bytes a datom at 1,000,000${peer}`, goal: "≤ 80", measured: ours.toFixed(0), met: ours <= 80 };
}

const chosen = [...READS, ...WRITES].filter(({ name, kind }) => name.includes(filter) || kind === filter);
const withMemory = "memory".includes(filter);
if (chosen.length === 0 && !withMemory) {
  console.error(`No workload's name contains "${filter}".`);
  process.exit(1);
}
const timings = race(chosen);
if (timings.length > 0) printTimings(timings);
if (timings.some(({ workload }) => workload.kind === "read")) printAnswerFloor();
printTargets("Engine: targets", [...speedTargets(timings), ...(withMemory ? [memoryTarget()] : [])]);

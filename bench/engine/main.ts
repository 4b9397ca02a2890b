// Races the engine against DataScript and SQLite in one process.
//
//   tsx bench/engine/main.ts [--alone] [filter]
//
// `filter` picks the workloads whose name contains it, or those of one kind (`read`, `small-answer` or `write`), or is
// `memory`. `--alone` leaves the peers out.

import { parseArgs } from "node:util";
import { bestTime, collectGarbage, formatMs, formatRatio, geometricMean, printTable } from "../measure.ts";
import type { Dataset } from "./data.ts";
import { DATASCRIPT, type DatalogEngine, load, OURS } from "./datalog-engines.ts";
import { bytesPerDatom } from "./memory.ts";
import { READS } from "./reads.ts";
import { SMALL_ANSWERS } from "./small-answers.ts";
import { loadSqlite } from "./sqlite.ts";
import { fingerprint, type Run, type Workload } from "./workload.ts";
import { WRITES } from "./writes.ts";

const LARGER_SCALE = 10;
/** About as many as the lookups and joins return. */
const TYPICAL_ROWS = 2500;
const BUDGET_MS = { read: 600, "small-answer": 600, write: 2000 };
/** The best of many runs is luckier than the best of two, so the slower runs on the larger data get more time. */
const LARGER_BUDGET = 3;
const GROUP_TITLES = { read: "reads", "small-answer": "reads with small answers", write: "writes" };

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

function printTimings(title: string, timings: readonly Timing[]): void {
  const peers = flags.alone ? [] : ["DataScript", "SQLite", "vs DataScript", "vs SQLite"];
  const rows = timings.map(({ workload, ours, oursLarger, datascript, sqlite }) => [
    workload.name,
    formatMs(ours),
    ...(flags.alone
      ? []
      : [formatMs(datascript), formatMs(sqlite), formatRatio(datascript / ours), formatRatio(sqlite / ours)]),
    formatRatio(oursLarger / ours),
  ]);
  const mean = (ratioOf: (timing: Timing) => number): string => formatRatio(geometricMean(timings.map(ratioOf)));
  const peerMeans = flags.alone ? [] : ["", "", mean((t) => t.datascript / t.ours), mean((t) => t.sqlite / t.ours)];
  const header = ["Workload", "Ours", ...peers, "Ours on 10× the data"];
  printTable(`Engine: ${title}, time for one run`, header, [...rows, ["geometric mean", "", ...peerMeans, ""]]);
}

function printGrowth(timings: readonly Timing[]): void {
  const rows = [false, true].flatMap((isFixed) => {
    const ratios = timings.filter(({ workload }) => workload.fixedAnswer === isFixed).map((t) => t.oursLarger / t.ours);
    const name = isFixed ? "that need the same facts" : "that need more facts";
    return ratios.length > 0 ? [[name, formatRatio(geometricMean(ratios))]] : [];
  });
  printTable("Engine: time on 10× the data", ["Workloads", "Geometric mean"], rows);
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

function printMemory(): void {
  const rows = [["Ours", bytesPerDatom(OURS).toFixed(0)]];
  if (!flags.alone) rows.push(["DataScript", bytesPerDatom(DATASCRIPT).toFixed(0)]);
  printTable("Engine: memory at 1,000,000 datoms", ["Engine", "Bytes a datom"], rows);
}

const chosen = [...READS, ...SMALL_ANSWERS, ...WRITES].filter(
  ({ name, kind }) => name.includes(filter) || kind === filter,
);
const withMemory = "memory".includes(filter);
if (chosen.length === 0 && !withMemory) {
  console.error(`No workload's name contains "${filter}".`);
  process.exit(1);
}
const timings = race(chosen);
for (const [kind, title] of Object.entries(GROUP_TITLES)) {
  const group = timings.filter(({ workload }) => workload.kind === kind);
  if (group.length > 0) printTimings(title, group);
}
const readsAndWrites = timings.filter(({ workload }) => workload.kind !== "small-answer");
if (readsAndWrites.length > 0) printGrowth(readsAndWrites);
if (timings.some(({ workload }) => workload.kind === "read")) printAnswerFloor();
if (withMemory) printMemory();

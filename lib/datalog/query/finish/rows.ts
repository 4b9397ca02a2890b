import { type Edn, Keyword, setField } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { show } from "../../errors.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import { queryError } from "../diagnostics.ts";
import type { Rows } from "../run/batch.ts";
import { compareCharged, compareIds } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import type { Constant, Variable } from "../tree.ts";
import { type CellReader, cellReader, fixedElement, idsOf, isFixedElement } from "./cells.ts";
import { type ResultSink, sortKeys } from "./collector.ts";
import { decodeRows, inChunks } from "./decode.ts";
import { Groups } from "./group.ts";
import { type RowOrder, sortedPage } from "./sort.ts";

const ROW_BYTES = 64;

/** The positions in the sorted answer of the first row to return, and of the one after the last. */
export interface Page {
  readonly start: number;
  readonly end: number;
}

export function pageOf(execution: Execution): Page {
  const { shape, limit, offset } = execution.program.query;
  const start = pageCount(execution, offset) ?? 0;
  const most = shape === "scalar" || shape === "tuple" ? 1 : Infinity;
  return { start, end: start + Math.min(pageCount(execution, limit) ?? Infinity, most) };
}

/**
 * Turns what the sink holds into result rows. It sorts and pages first, so only returned rows are decoded and pulled.
 * `intake` is what the sink has had, for `explain`.
 */
export function* finishRows(
  execution: Execution,
  sink: ResultSink,
  { start: skipped, end }: Page,
  intake?: { readonly rows: number; readonly timeMs: number },
): Task<Edn[][]> {
  const { budget, program } = execution;
  const { find, orderBy } = program.query;
  const { profile } = execution.context;
  const found = sink.rows;
  const isPlain =
    orderBy.length === 0 && find.every((element) => element.kind === "variable" && !isFixedElement(execution, element));

  const grouping = program.groupBy && profile?.start("aggregate", "aggregate", program.columns.join(" "));
  const groups = sink instanceof Groups ? sink : undefined;
  const cells: CellReader[] = [];
  if (!isPlain) for (const element of find) cells.push(yield* cellReader(execution, element, found, groups));
  const total = found.size;
  grouping?.stop(program.groupBy?.length ? Math.sqrt(intake?.rows ?? 0) : 1, total);

  const size = Math.max(0, Math.min(total, end) - skipped);
  grouping?.add(0, 0, intake?.timeMs ?? 0);
  if (size === 0) return [];
  budget.expectRows(size);
  budget.chargeLasting(size * (ROW_BYTES + find.length * ITEM_BYTES));
  let order: Int32Array | undefined;
  if (orderBy.length > 0) {
    const sorting = profile?.start("sort", "sort", orderBy.map(({ column }) => program.columns[column]).join(" "));
    order = yield* sortedPage(budget, total, skipped, skipped + size, yield* rowOrder(execution, cells, found));
    sorting?.stop(size, size);
    if (!groups) sorting?.add(0, 0, intake?.timeMs ?? 0);
  }

  const decoding = profile?.start("result", "result", program.columns.join(" "));
  let rows: Edn[][];
  if (isPlain) {
    const columns = find.map((element) => idsOf(execution, found, (element as Variable).name));
    const decode = (from: number, to: number): Edn[][] =>
      decodeRows(execution.values, columns, skipped + from, skipped + to);
    rows = yield* inChunks(budget, size, 2 * find.length, decode);
  } else {
    rows = new Array<Edn[]>(size);
    for (let at = 0; at < size; at++) {
      rows[at] = rowAt(cells, order ? order[at] : skipped + at);
      if (budget.shouldYield(4 * cells.length)) yield;
    }
  }
  decoding?.stop(size, size);
  return rows;
}

function rowAt(cells: readonly CellReader[], row: number): Edn[] {
  const values = new Array<Edn>(cells.length);
  for (let at = 0; at < cells.length; at++) values[at] = cells[at](row);
  return values;
}

export function pageCount(execution: Execution, count: Variable | Constant | undefined): number | undefined {
  const value = count && fixedElement(execution, count);
  if (!count || value === null) return undefined;
  if (typeof value === "number" && Number.isInteger(value) && value >= 0) return value;
  throw queryError(count.place, "bad-limit", `:limit and :offset take a whole number from 0, not ${show(value)}.`);
}

/**
 * Compares rows by `:order-by`. Ties are broken by the other columns and then by the variables behind them, so that pages neither
 * overlap nor leave gaps.
 */
function* rowOrder(execution: Execution, cells: CellReader[], { size: total, columns }: Rows): Task<RowOrder> {
  const { query, body, groupBy } = execution.program;
  const { find, orderBy } = query;
  const byVariables = sortKeys(execution.program);
  const lastKeys = byVariables ?? (groupBy ?? body.parameters).map((slot) => ({ slot, sign: 1 }));
  const byIds: RowOrder = (a, b) => {
    for (const { slot, sign } of lastKeys) {
      const order = compareIds(execution, columns[slot][a], columns[slot][b]);
      if (order !== 0) return order * sign;
    }
    return a - b;
  };
  if (byVariables) return byIds;
  for (const { column } of orderBy) {
    if (find[column].kind !== "apply") continue;
    const computed: Edn[] = [];
    execution.budget.chargeScratch(total * ITEM_BYTES);
    while (computed.length < total) {
      computed.push(cells[column](computed.length));
      if (execution.budget.shouldYield(16)) yield;
    }
    cells[column] = (row) => computed[row];
  }
  const ties = cells.filter(
    (_, column) => find[column].kind !== "apply" && !orderBy.some((key) => key.column === column),
  );
  const keys = [...orderBy.map(({ column }) => cells[column]), ...ties];
  const signs = keys.map((_, at) => (orderBy.at(at)?.descending ? -1 : 1));
  return (a, b) => {
    for (let at = 0; at < keys.length; at++) {
      const order = compareCharged(execution, keys[at](a), keys[at](b));
      if (order !== 0) return order * signs[at];
    }
    return byIds(a, b);
  };
}

/** The rows in the shape that `:find` and `:keys` ask for. */
export function* shapeRows(execution: Execution, rows: Edn[][]): Task<unknown> {
  const { shape, keys } = execution.program.query;
  if (shape === "scalar") return rows.length > 0 ? rows[0][0] : null;
  const convert = shape === "collection" ? (row: Edn[]): Edn => row[0] : keys && mapMaker(keys);
  let shaped: Edn[] = rows;
  if (convert) {
    if (keys) execution.budget.chargeLasting(rows.length * (ROW_BYTES + 4 * keys.length * ITEM_BYTES));
    shaped = new Array<Edn>(rows.length);
    const work = (from: number, to: number): void => {
      for (let at = from; at < to; at++) shaped[at] = convert(rows[at]);
    };
    yield* execution.budget.batches(rows.length, work, 8 * (keys?.length ?? 0) + 1);
  }
  return shape === "tuple" ? (shaped.at(0) ?? null) : shaped;
}

function mapMaker(keys: readonly Edn[]): (row: Edn[]) => Edn {
  if (!keys.every((key) => key instanceof Keyword)) return (row) => new Map(keys.map((key, at) => [key, row[at]]));
  return (row) => {
    const record: Record<string, Edn> = {};
    for (let at = 0; at < keys.length; at++) setField(record, keys[at].text, row[at]);
    return record;
  };
}

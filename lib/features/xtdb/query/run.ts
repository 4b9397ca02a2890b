import { setImmediate } from "node:timers/promises";
import type { QueryFunction } from "../../../datalog/host.ts";
import { asString, Budget, SyntaxNode, prepareQuery, runPreparedAsync } from "../../../datalog/query/front-end.ts";
import { type Edn, isVector, mapOf, parseEdn, printEdn, Tagged } from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { hashGivenAs, isEntityId } from "../../../store/log/hashes.ts";
import type { Snapshot } from "../../../store/types.ts";
import { storedId, withStoredIds } from "../ids.ts";
import { clientDocument, type Namespaces, XTDB } from "../namespaces.ts";
import { functionResolver } from "./functions.ts";
import { parseXtdbQuery, type XtdbQuery } from "./parse.ts";
import { Puller } from "./pull.ts";

export interface QueryEnvironment {
  readonly snapshot: Snapshot;
  readonly names: Namespaces;
  /** Functions beyond the built-in ones, such as those of text search. */
  readonly functions: Readonly<Record<string, QueryFunction>>;
}

export interface QueryLimits {
  readonly timeoutMs: number;
  readonly maxMemoryBytes: number;
  readonly maxRows: number;
  readonly maxDepth: number;
  readonly signal?: AbortSignal;
}

export interface QueryRows {
  readonly columns: readonly string[];
  readonly rows: Edn[][];
}

const STEPS_PER_DOCUMENT = 200;

/**
 * An id literal's tag, and its value if that is a string. Whole strings match too, so that their contents are skipped.
 */
const ID_LITERAL = /"[^"\\]*(?:\\.[^"\\]*)*"|#(?:xtdb|crux)\/o?id(?![\w/-])\s*("[^"\\]*(?:\\.[^"\\]*)*")?/g;

/** Parses a query given as EDN text or as a value. Each id literal is first replaced by the id that it stands for. */
export async function readQuery(
  query: Edn,
  environment: QueryEnvironment,
  maxDepth: number,
): Promise<XtdbQuery & { readonly form: Edn }> {
  let text = typeof query === "string" ? query : printEdn(query);
  // XTDB's remote client prints a query before sending it, so one that was given as text arrives quoted.
  if (/^\s*"/.test(text)) text = asString(parseEdn(text));
  if (/#(xtdb|crux)\//.test(text)) {
    const ids = new Map<string, string>();
    for (const [literal, quoted] of text.matchAll(ID_LITERAL)) {
      if (literal.startsWith('"') || ids.has(literal)) continue;
      ids.set(literal, quoted ? printEdn(await resolveIds(parseEdn(literal), environment)) : " ");
    }
    text = text.replace(ID_LITERAL, (literal) => ids.get(literal) ?? literal);
  }
  const root = SyntaxNode.read(text, maxDepth);
  return {
    ...parseXtdbQuery(root, functionResolver(environment.snapshot, environment.functions), maxDepth),
    form: root.value,
  };
}

async function resolveIds(value: Edn, environment: QueryEnvironment): Promise<Edn> {
  if (isVector(value) && value.some((item) => item instanceof Tagged))
    return Promise.all(value.map((item) => resolveIds(item, environment)));
  if (!hashGivenAs(storedId(value))) return withStoredIds(value);
  return (await environment.snapshot.document(storedId(value)))?.[XTDB.id] ?? value;
}

export async function runQuery(
  query: XtdbQuery,
  args: readonly Edn[],
  environment: QueryEnvironment,
  limits: QueryLimits,
): Promise<QueryRows> {
  const { snapshot, names } = environment;
  const budget = new Budget(limits, true);
  const program = prepareQuery(query.tree);
  const wanted = query.tree.inputs.length - 1;
  if (args.length !== wanted) {
    throw new ExplorerError(`The query's :in takes ${wanted} arguments, but ${args.length} were given.`, {
      code: "query-inputs",
    });
  }
  const inputs = await Promise.all(args.map((arg) => resolveIds(arg, environment)));
  const table = await runPreparedAsync(program, [snapshot.db, ...inputs], limits);
  const columns = table.columns.slice(0, query.width);
  const rows = columns.length < table.columns.length ? table.rows.map((row) => row.slice(0, query.width)) : table.rows;
  if (query.pulls.size === 0 && !query.fullResults) return { columns, rows };

  // Pulls may wait for storage, so they run after the engine has finished, under the same time limit.
  const reserve = (bytes: number): void => budget.expect(bytes);
  const spend = (steps: number): void => budget.spend(steps);
  const puller = new Puller(
    { db: snapshot.db, maxDepth: limits.maxDepth, reserve, reserveScratch: reserve, spend },
    names,
  );
  const documentOf = async (id: Edn): ReturnType<Snapshot["document"]> => {
    if (budget.shouldYield(STEPS_PER_DOCUMENT)) {
      await setImmediate();
      budget.resume();
    }
    return isEntityId(id) ? snapshot.document(id) : undefined;
  };
  for (const row of rows) {
    for (const [column, cell] of row.entries()) {
      const pattern = query.pulls.get(column);
      if (pattern) {
        const task = puller.pull(cell, pattern);
        let step = task.next();
        while (!step.done) step = task.next(await documentOf(step.value));
        row[column] = step.value;
      } else if (query.fullResults) {
        const document = await documentOf(cell);
        if (document) row[column] = clientDocument(document, names);
      }
    }
  }
  return { columns, rows };
}

/** Each row as a map if the query has `:keys`, `:strs` or `:syms`. */
export function shapeRows({ keys }: XtdbQuery, rows: readonly (readonly Edn[])[]): readonly Edn[] {
  return keys ? rows.map((row) => mapOf(keys.map((key, column) => [key, row[column]]))) : rows;
}

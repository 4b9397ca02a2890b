import { asSequence, wrongType } from "../../datalog/query/front-end.ts";
import { type Edn, isMap, kw, type List, list, mapGet, parseEdn, setOf, sym } from "../../edn/index.ts";
import { isEntityId } from "../../store/log/hashes.ts";
import type { Draft, Snapshot } from "../../store/types.ts";
import type { CompiledForm } from "./clojure/bindings.ts";
import { Compiler } from "./clojure/compile.ts";
import { CORE_FUNCTIONS } from "./clojure/library.ts";
import { type Callable, callable, type Runtime } from "./clojure/runtime.ts";
import { Opaque } from "./clojure/opaque.ts";
import { type QueryLimits, type QueryEnvironment, readQuery, runQuery, shapeRows } from "./query/run.ts";
import { storedId } from "./ids.ts";
import { txFields } from "./records.ts";
import { clientDocument, ALL_NAMESPACES, type Namespaces } from "./namespaces.ts";

export interface FunctionEnvironment extends Pick<QueryEnvironment, "functions"> {
  readonly limits: QueryLimits;
}

/** The first argument of every transaction function. */
export class TxContext extends Opaque {
  readonly draft: Draft;
  readonly environment: FunctionEnvironment;

  constructor(draft: Draft, environment: FunctionEnvironment) {
    super("ctx");
    this.draft = draft;
    this.environment = environment;
  }
}

class Database extends Opaque {
  readonly snapshot: Snapshot;
  readonly environment: FunctionEnvironment;

  constructor(snapshot: Snapshot, environment: FunctionEnvironment) {
    super("db");
    this.snapshot = snapshot;
    this.environment = environment;
  }
}

function contextOf(value: Edn): TxContext {
  if (value instanceof TxContext) return value;
  throw wrongType(value, "the function's first argument, ctx");
}

function databaseOf(value: Edn): Database {
  if (value instanceof Database) return value;
  throw wrongType(value, "a database, from (xtdb.api/db ctx)");
}

/** What a read of the store costs, beside the size of its answer. */
const STEPS_PER_READ = 10;

function apiOf(names: Namespaces): (readonly [string, Callable])[] {
  const api = `${names.product}.api`;

  async function query([db, form, ...args]: readonly Edn[], { budget }: Runtime): Promise<Edn> {
    const { snapshot, environment } = databaseOf(db);
    budget.spend(STEPS_PER_READ);
    const queryEnvironment = { snapshot, names, functions: environment.functions };
    const read = await readQuery(form, queryEnvironment, budget.maxDepth);
    const timeoutMs = Math.ceil(Math.min(budget.remainingMs, read.timeoutMs ?? Infinity));
    const { rows } = await runQuery(read, args, queryEnvironment, { ...environment.limits, timeoutMs });
    // In a Clojure program, unlike over HTTP, XTDB answers a set unless the query orders or pages.
    const shaped = budget.charge(shapeRows(read, rows));
    return read.isOrderedOrPaged ? shaped : setOf(shaped);
  }

  async function pull(db: Edn, given: Edn, id: Edn, runtime: Runtime): Promise<Edn> {
    const entity = sym("e");
    const pattern = typeof given === "string" ? parseEdn(given, { maxDepth: runtime.budget.maxDepth }) : given;
    const [[pulled]] = (await query(
      [db, { find: [list(sym("pull"), entity, pattern)], in: [entity], limit: 1 }, id],
      runtime,
    )) as Edn[][];
    return pulled;
  }

  return [
    callable(`${api}/db`, [1, 2], async ([context, basis = null]) => {
      const { draft, environment } = contextOf(context);
      const time = isMap(basis) ? (mapGet(basis, kw(`${names.db}/valid-time`)) ?? null) : basis;
      if (time !== null && !(time instanceof Date)) throw wrongType(time, "a valid time");
      return new Database(await draft.snapshot(time?.getTime() ?? draft.tx.txTime), environment);
    }),
    callable(`${api}/entity`, [2, 2], async ([db, id], { budget }) => {
      budget.spend(STEPS_PER_READ);
      const document = isEntityId(storedId(id)) ? await databaseOf(db).snapshot.document(storedId(id)) : undefined;
      return document ? clientDocument(document, names) : null;
    }),
    callable(`${api}/q`, [2, Infinity], query),
    callable(`${api}/pull`, [3, 3], ([db, pattern, id], runtime) => pull(db, pattern, id, runtime)),
    callable(`${api}/pull-many`, [3, 3], async ([db, pattern, ids], runtime) => {
      const pulled: Edn[] = [];
      for (const id of asSequence(ids)) pulled.push(await pull(db, pattern, id, runtime));
      return pulled;
    }),
    callable(`${api}/indexing-tx`, [1, 1], ([context]) => txFields(contextOf(context).draft.tx, names)),
  ];
}

const GLOBALS = new Map<string, Edn>([...CORE_FUNCTIONS, ...ALL_NAMESPACES.flatMap(apiOf)]);

/** Throws, naming it, if the source uses anything outside the subset. */
export function compileFunction(source: List): CompiledForm {
  return new Compiler(GLOBALS).compile(source, undefined);
}

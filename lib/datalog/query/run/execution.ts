import { type Edn, Keyword } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { Db } from "../../db.ts";
import { DatalogError } from "../../errors.ts";
import { isEntityName } from "../../resolve.ts";
import { isInline } from "../../values/ids.ts";
import { LocalValueTable } from "../../values/local-table.ts";
import { ValueTable } from "../../values/table.ts";
import { measure } from "../builtins/size.ts";
import type { Goal, Operand, Program, Slot } from "../check/program.ts";
import type { Budget } from "../limits.ts";
import type { CallContext, HostQueryOptions } from "../types.ts";
import type { Rows } from "./batch.ts";
import type { Buffers } from "./buffers.ts";
import type { Profile } from "./profile.ts";

/** The estimated overhead of one entry in the local value table, on top of the value's own size. */
const LOCAL_VALUE_BYTES = 80;

/** The distinct rows of a goal that depends on no variable, with the slot of each column. */
export interface StoredTable {
  readonly rows: Rows;
  readonly slots: readonly Slot[];
  /** Whether any value in the rows is a lookup ref or an ident. */
  readonly hasEntityNames: boolean;
}

/** What a query shares with its subqueries. */
export interface QueryContext {
  readonly budget: Budget;
  readonly buffers: Buffers;
  readonly options: HostQueryOptions;
  /** When the query is being explained, the profile of the running step, under which nested steps are recorded. */
  profile: Profile | undefined;
  subquery(program: Program, inputs: readonly unknown[]): Task<unknown>;
}

/** The state of one execution of a query or a subquery. */
export class Execution implements CallContext {
  readonly program: Program;
  readonly inputs: readonly unknown[];
  readonly context: QueryContext;
  readonly budget: Budget;
  readonly buffers: Buffers;
  readonly values: LocalValueTable;
  /** The ids of the lookup refs and idents met so far, which stand for entities in a pattern. */
  entityNames: Set<number> | undefined;
  /** The stored rows of goals that depend on no variable: inputs, collection sources and constant calls. */
  tables: Map<Goal, StoredTable> | undefined;
  private readonly mainDb: Db | undefined;

  constructor(program: Program, inputs: readonly unknown[], context: QueryContext) {
    this.program = program;
    this.inputs = inputs;
    this.context = context;
    this.budget = context.budget;
    this.buffers = context.buffers;
    const first = inputs[program.inputPositions.get("$") ?? 0];
    this.mainDb = first instanceof Db ? first : (inputs.find((input) => input instanceof Db) ?? context.options.db);
    this.values = new LocalValueTable(this.mainDb?.values ?? new ValueTable());
  }

  get db(): Db {
    if (this.mainDb) return this.mainDb;
    throw new DatalogError("the query has no database.", { code: "unknown-source", hint: "List $ in :in." });
  }

  get maxDepth(): number {
    return this.budget.maxDepth;
  }

  reserve(bytes: number): void {
    this.budget.expectValue(bytes);
  }

  reserveScratch(bytes: number): void {
    this.budget.expect(bytes);
  }

  spend(steps: number): void {
    this.budget.spend(steps);
  }

  /** The value of a constant or an input. */
  fixedValue(operand: Operand): unknown {
    return operand.kind === "constant" ? operand.value : operand.kind === "input" ? this.inputs[operand.input] : null;
  }

  /** Returns a value's id. If the value is a lookup ref or an ident, the id is also added to `entityNames`. */
  encode(value: unknown): number {
    const id = this.encodeLiteral(value);
    if (typeof value === "object" && this.isEntityName(value)) (this.entityNames ??= new Set()).add(id);
    return id;
  }

  encodeLiteral(value: unknown): number {
    if (isInline(value)) return value | 0;
    const isAtom = typeof value !== "object" || value instanceof Keyword;
    const bytes = isAtom ? (typeof value === "string" ? value.length : 0) : measure(value, this);
    const before = this.values.localCount;
    const id = this.values.encode(value);
    // A collection is stored twice: as the value, and as the canonical text that is its hash key.
    if (this.values.localCount > before) this.budget.chargeLasting(LOCAL_VALUE_BYTES + 2 * bytes);
    return id;
  }

  /** Gives a string a new id without hashing it. Use it only if the id will be decoded and never compared. */
  appendString(text: string): number {
    this.budget.chargeLasting(LOCAL_VALUE_BYTES + 2 * text.length);
    return this.values.append(text);
  }

  decode(id: number): Edn {
    return this.values.decode(id);
  }

  private isEntityName(value: unknown): boolean {
    if (this.program.query.literalIds) return false;
    return this.inputs.some((db) => db instanceof Db && isEntityName(db, value));
  }
}

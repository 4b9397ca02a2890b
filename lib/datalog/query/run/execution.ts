import { type Edn, Keyword, sequenceItems } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { DatalogError } from "../../errors.ts";
import { attributeName, holderOf } from "../../resolve.ts";
import { IDENT, XT_ID } from "../../schema/schema.ts";
import { isInline, NONE } from "../../values/ids.ts";
import { ValueScope } from "../../values/scope.ts";
import { ValueTable } from "../../values/table.ts";
import { measure } from "../builtins/size.ts";
import type { Definition, Goal, Operand, Program } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import type { CallContext, HostQueryOptions } from "../types.ts";
import type { Fixpoint } from "./fixpoint.ts";
import type { Table } from "./operators/table.ts";
import type { Profile } from "./profile.ts";

/** A value's entry in the table of a run, beyond its own size. */
const LOCAL_VALUE_BYTES = 80;

/** What a query shares with its subqueries. */
export interface Session {
  readonly budget: Budget;
  readonly options: HostQueryOptions;
  /** The step that new steps are recorded under, when the query is explained. */
  profile: Profile | undefined;
  subquery(program: Program, inputs: readonly unknown[]): Task<unknown>;
}

/** The state of one run of one query. */
export class Execution implements CallContext {
  readonly program: Program;
  readonly inputs: readonly unknown[];
  readonly session: Session;
  readonly budget: Budget;
  readonly values: ValueScope;
  /** The ids of the lookup refs and idents met so far, which stand for entities in a pattern. */
  names: Set<number> | undefined;
  /** The rows of the goals that have the same rows throughout: inputs, collections, and calls without variables. */
  tables: Map<Goal, Table> | undefined;
  fixpoints: Map<ReadonlySet<Definition>, Fixpoint> | undefined;
  private readonly mainDb: Db | undefined;

  constructor(program: Program, inputs: readonly unknown[], session: Session) {
    this.program = program;
    this.inputs = inputs;
    this.session = session;
    this.budget = session.budget;
    const first = inputs[program.inputPositions.get("$") ?? 0];
    this.mainDb = first instanceof Db ? first : (inputs.find((input) => input instanceof Db) ?? session.options.db);
    this.values = new ValueScope(this.mainDb?.values ?? new ValueTable());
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

  spend(steps: number): void {
    this.budget.spend(steps);
  }

  /** The value of a constant or an input. */
  fixedValue(operand: Operand): unknown {
    return operand.kind === "constant" ? operand.value : operand.kind === "input" ? this.inputs[operand.input] : null;
  }

  /** The id of a value from the query, an input or a function, which as a lookup ref or ident may name an entity. */
  encode(value: unknown): number {
    const id = this.encodeLiteral(value);
    if (typeof value === "object" && this.isName(value)) (this.names ??= new Set()).add(id);
    return id;
  }

  encodeLiteral(value: unknown): number {
    if (isInline(value)) return value | 0;
    const isAtom = typeof value !== "object" || value instanceof Keyword;
    const bytes = isAtom ? (typeof value === "string" ? value.length : 0) : measure(value, this);
    const before = this.values.localCount;
    const id = this.values.encode(value);
    // A collection is held twice: as itself, and as the text that it is found by.
    if (this.values.localCount > before) this.budget.keep(LOCAL_VALUE_BYTES + 2 * bytes);
    return id;
  }

  /** A new id for a string that will only be decoded again, which saves hashing it. */
  park(text: string): number {
    this.budget.keep(LOCAL_VALUE_BYTES + 2 * text.length);
    return this.values.append(text);
  }

  decode(id: number): Edn {
    return this.values.decode(id);
  }

  private isName(value: unknown): boolean {
    if (this.program.query.literalIds) return false;
    const parts = sequenceItems(value);
    const name = attributeName(parts?.length === 2 ? parts[0] : value);
    if (name === undefined) return false;
    if (parts && name === XT_ID) return true;
    return this.inputs.some((db) => {
      if (!(db instanceof Db)) return false;
      return parts ? !!db.schema.get(name)?.unique : holderOf(db, IDENT, db.values.find(value)) !== NONE;
    });
  }
}

import { type Edn, kw, list, printEdn, sym } from "../edn/index.ts";
import type { Clause, Column, Variable } from "./clauses.ts";

type Section = "find" | "with" | "in" | "where" | "rules" | "order-by" | "limit" | "offset";

/**
 * An immutable query builder. Each method returns a new query, so several can share a start.
 * @example
 * const names: Query<[string]> = find(name).where(clause.fact(hero, "name", name));
 * const firstTen = await client.q(names.orderBy(name).limit(10));
 */
export class Query<Row> {
  /** Never set: it carries the type of a row. */
  declare readonly row?: Row;
  /** The values given to `given` and `givenAny`, in order. */
  readonly args: readonly Edn[];
  private readonly sections: ReadonlyMap<Section, readonly Edn[]>;

  constructor(sections: ReadonlyMap<Section, readonly Edn[]>, args: readonly Edn[]) {
    this.sections = sections;
    this.args = args;
  }

  where(...clauses: Clause[]): Query<Row> {
    return this.append("where", clauses);
  }

  /**
   * Datalog's `:with`: rows that differ only in these variables are aggregated separately, not merged as duplicates.
   */
  with(...variables: Variable<unknown>[]): Query<Row> {
    return this.append("with", variables);
  }

  given<T extends Edn>(variable: Variable<T>, value: NoInfer<T>): Query<Row> {
    return this.append("in", [variable], [value]);
  }

  givenAny<T extends Edn>(variable: Variable<T>, values: readonly NoInfer<T>[]): Query<Row> {
    return this.append("in", [[variable, sym("...")]], [values]);
  }

  /** Defines a rule. If a name is defined several times, the rule holds when any of its bodies does. */
  rule(name: string, parameters: readonly Variable<unknown>[], ...body: Clause[]): Query<Row> {
    return this.append("rules", [[list(sym(name), ...parameters), ...body]]);
  }

  orderBy(column: Column<unknown>, direction: "asc" | "desc" = "asc"): Query<Row> {
    return this.append("order-by", [[column, kw(direction)]]);
  }

  limit(rows: number): Query<Row> {
    return new Query(new Map(this.sections).set("limit", [rows]), this.args);
  }

  offset(rows: number): Query<Row> {
    return new Query(new Map(this.sections).set("offset", [rows]), this.args);
  }

  /** The query as EDN. */
  toString(): string {
    return printEdn([...this.sections].flatMap(([name, items]) => [kw(name), ...items]));
  }

  private append(section: Section, items: readonly Edn[], args: readonly Edn[] = []): Query<Row> {
    const sections = new Map(this.sections).set(section, [...(this.sections.get(section) ?? []), ...items]);
    return new Query(sections, [...this.args, ...args]);
  }
}

type RowOf<Columns> = { [Index in keyof Columns]: Columns[Index] extends Column<infer T> ? T : never };

/**
 * Starts a query that returns these columns.
 * @example
 * const [hero, name] = [variable("hero"), variable<string>("name")];
 * const rows = await client.q(find(name).where(clause.fact(hero, "name", name))); // [string][]
 */
export function find<Columns extends Column<unknown>[]>(...columns: Columns): Query<RowOf<Columns>> {
  return new Query(new Map<Section, readonly Edn[]>().set("find", columns).set("in", [sym("$")]), []);
}

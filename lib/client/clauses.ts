import { type Edn, kw, type List, list, type Sym, sym } from "../edn/index.ts";

declare const yields: unique symbol;

/** Something that `find` can ask for. `T` is what you expect it to hold; nothing checks that at run time. */
export type Column<T = Edn> = (Sym | List) & { readonly [yields]?: T };

/**
 * A query variable that is expected to hold a `T`.
 * @example const name: Variable<string> = variable("name");
 */
export type Variable<T = Edn> = Sym & { readonly [yields]?: T };

/**
 * One condition of a query. A string in it is always a value, never a variable, so a user's text is safe to pass.
 * @example const isStorm: Clause = clause.fact(variable("hero"), "name", "Storm");
 */
export type Clause = readonly Edn[] | List;

/**
 * Makes the query variable `?name`. `T` types the rows that it appears in, and is not checked at run time.
 * @example const height = variable<number>("height");
 */
export function variable<T = Edn>(name: string): Variable<T> {
  return sym(`?${name}`);
}

/**
 * A column that aggregates a variable.
 * @example find(aggregate("count", power), aggregate("percentile", 90, height))
 */
export function aggregate<T = number>(name: string, ...args: Edn[]): Column<T> {
  return list(sym(name), ...args);
}

/** A string in the pattern names an attribute, and `"*"` all of them: `["name", { publisher: ["name"] }]`. */
export type PullPattern = readonly (string | { readonly [attribute: string]: PullPattern | number })[];

/**
 * A column that holds an entity's attributes as an object.
 * @example find(pull(hero, ["name", { publisher: ["name"] }])).where(clause.fact(hero, "name", "Storm"))
 */
export function pull<T = Record<string, Edn>>(entity: Variable<unknown>, pattern: PullPattern): Column<T> {
  return list(sym("pull"), entity, patternOf(pattern));
}

function patternOf(pattern: PullPattern): Edn {
  return pattern.map((part) => {
    if (typeof part === "string") return part === "*" ? sym(part) : kw(part);
    const joins = Object.entries(part).map(([name, inner]) => [
      name,
      typeof inner === "number" ? inner : patternOf(inner),
    ]);
    return Object.fromEntries(joins) as Edn;
  });
}

/**
 * Builders for the clauses of `where` and of a rule's body.
 * @example find(hero).where(clause.fact(hero, "height", height), clause.test(">", height, 200))
 */
export const clause = {
  /** Leave out `value` to ask only that the entity has the attribute. */
  fact: (entity: Edn, attribute: string | Variable<unknown>, value: Edn = sym("_")): Clause => [
    entity,
    typeof attribute === "string" ? kw(attribute) : attribute,
    value,
  ],
  /** Keeps the rows for which a predicate holds, such as `test(">", height, 200)`. */
  test: (predicate: string, ...args: Edn[]): Clause => [list(sym(predicate), ...args)],
  /** Binds a function's result, such as `bind(year, "year", month)`. A target of `[[a, b]]` takes a relation's rows. */
  bind: (target: Edn, fn: string, ...args: Edn[]): Clause => [list(sym(fn), ...args), target],
  rule: (name: string, ...args: Edn[]): Clause => list(sym(name), ...args),
  and: (...clauses: Clause[]): Clause => list(sym("and"), ...clauses),
  or: (...clauses: Clause[]): Clause => list(sym("or"), ...clauses),
  not: (...clauses: Clause[]): Clause => list(sym("not"), ...clauses),
  orJoin: (shared: readonly Variable<unknown>[], ...clauses: Clause[]): Clause =>
    list(sym("or-join"), shared, ...clauses),
  notJoin: (shared: readonly Variable<unknown>[], ...clauses: Clause[]): Clause =>
    list(sym("not-join"), shared, ...clauses),
} as const;

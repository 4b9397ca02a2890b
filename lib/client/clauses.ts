import { type Edn, kw, type List, list, type Sym, sym } from "../edn/index.ts";

declare const yields: unique symbol;

/** Something that `find` can ask for. `T` is what you expect it to hold; nothing checks that at run time. */
export type Column<T = Edn> = (Sym | List) & { readonly [yields]?: T };

export type Variable<T = Edn> = Sym & { readonly [yields]?: T };

/** A string is always a value, never a variable, so a user's text can be passed as it is. */
export type Clause = readonly Edn[] | List;

export function variable<T = Edn>(name: string): Variable<T> {
  return sym(`?${name}`);
}

/** Such as `aggregate("count", power)` or `aggregate("percentile", 90, height)`. */
export function aggregate<T = number>(name: string, ...args: Edn[]): Column<T> {
  return list(sym(name), ...args);
}

/** A string in the pattern names an attribute, and `"*"` all of them: `["name", { publisher: ["name"] }]`. */
export type PullPattern = readonly (string | { readonly [attribute: string]: PullPattern | number })[];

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

/** The clauses of `where`, and of a rule's body. */
export const clause = {
  /** Leave out `value` to ask only that the entity has the attribute. */
  fact: (entity: Edn, attribute: string | Variable<unknown>, value: Edn = sym("_")): Clause => [
    entity,
    typeof attribute === "string" ? kw(attribute) : attribute,
    value,
  ],
  /** Such as `test(">", height, 200)`. */
  test: (predicate: string, ...args: Edn[]): Clause => [list(sym(predicate), ...args)],
  /** Such as `bind(year, "year", month)`. A target of `[[a, b]]` takes the rows of a relation. */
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

import { type Edn, type Keyword, kw, list, printEdn, Sym, sym } from "../../../lib/edn/index.ts";
import type { Random } from "../../helpers/random.ts";

/** Values that `===` compares. */
export type Value = number | string | boolean | Keyword;

/** A symbol is a variable, or the blank. */
export type Term = Value | Sym;

export const BLANK = sym("_");

export const isVariable = (term: Term): term is Sym => term instanceof Sym && term !== BLANK;

/** Within a list of clauses, each comes after those that bind what it needs. */
export type Clause =
  | { readonly kind: "pattern"; readonly source?: "$rows"; readonly terms: readonly Term[] }
  | {
      readonly kind: "call";
      readonly name: string;
      readonly args: readonly Term[];
      readonly into?: Sym;
      readonly each?: true;
    }
  | { readonly kind: "rule"; readonly name: string; readonly args: readonly Term[] }
  | { readonly kind: "not"; readonly join?: readonly Sym[]; readonly clauses: readonly Clause[] }
  | { readonly kind: "or"; readonly join?: readonly Sym[]; readonly branches: readonly (readonly Clause[])[] };

export interface Rule {
  readonly name: string;
  /** Rules of one stratum may call each other, but negate only those of a lower one. */
  readonly stratum: number;
  readonly arity: number;
  /** How many leading arguments the caller must bind. */
  readonly needs: number;
  readonly aggregate?: { readonly name: "min" | "max"; readonly position: number };
  readonly bodies: { readonly head: readonly Sym[]; readonly clauses: readonly Clause[] }[];
}

export interface Column {
  readonly variable: Sym;
  readonly aggregate?: string;
}

export interface Query {
  readonly find: readonly Column[];
  readonly with: readonly Sym[];
  /** Each is a relation bound to its variables. */
  readonly inputs: readonly { readonly variables: readonly Sym[]; readonly rows: readonly (readonly Value[])[] }[];
  /** The collection behind `$rows`. */
  readonly rows: readonly (readonly Value[])[];
  readonly where: readonly Clause[];
  readonly rules: readonly Rule[];
  /** Sorts by the first columns, one for each item of `descending`. With none, any rows will do. */
  readonly page?: { readonly descending: readonly boolean[]; readonly offset: number; readonly limit: number };
}

const READS_DATABASE = ["get-else", "missing?"];

/** The query's text and its inputs after the database, with all clauses and rule bodies shuffled. */
export function write(random: Random, query: Query): { text: string; inputs: Edn[] } {
  const shuffled = (clauses: readonly Clause[]): Edn[] => random.shuffled(clauses).map(form);
  function form(clause: Clause): Edn {
    switch (clause.kind) {
      case "pattern":
        return clause.source ? [sym(clause.source), ...clause.terms] : clause.terms;
      case "call": {
        const call = list(
          sym(clause.name),
          ...(READS_DATABASE.includes(clause.name) ? [sym("$")] : []),
          ...clause.args,
        );
        return clause.into ? [call, clause.each ? [clause.into, sym("...")] : clause.into] : [call];
      }
      case "rule":
        return list(sym(clause.name), ...clause.args);
      case "not":
        return list(...(clause.join ? [sym("not-join"), clause.join] : [sym("not")]), ...shuffled(clause.clauses));
      case "or": {
        const branches = random.shuffled(clause.branches).map((branch) => list(sym("and"), ...shuffled(branch)));
        return list(...(clause.join ? [sym("or-join"), clause.join] : [sym("or")]), ...branches);
      }
    }
  }
  const rules = query.rules.flatMap(({ name, needs, aggregate, bodies }) => {
    const marked = needs > 0 && random.chance(0.5);
    return bodies.map(({ head: variables, clauses }) => {
      const head = variables.map((one, at): Edn => (at === aggregate?.position ? list(sym(aggregate.name), one) : one));
      return [list(sym(name), ...(marked ? [head.slice(0, needs), ...head.slice(needs)] : head)), ...shuffled(clauses)];
    });
  });
  const find = query.find.map(({ variable, aggregate }) => (aggregate ? list(sym(aggregate), variable) : variable));
  const inputs = query.inputs.map(({ variables, rows }): [binding: Edn, value: Edn] => {
    if (variables.length > 1) return rows.length === 1 ? [variables, rows[0]] : [[variables], rows];
    return rows.length === 1 ? [variables[0], rows[0][0]] : [[variables[0], sym("...")], rows.flat()];
  });
  const { page } = query;
  const order = page?.descending.map((descends, at) => [find[at], kw(descends ? "desc" : "asc")]);
  const text = printEdn({
    find,
    with: query.with.length > 0 ? query.with : undefined,
    in: [sym("$"), sym("$rows"), sym("%"), ...inputs.map(([binding]) => binding)],
    where: shuffled(query.where),
    "order-by": order,
    offset: page?.offset,
    limit: page?.limit,
  });
  return { text, inputs: [query.rows, random.shuffled(rules), ...inputs.map(([, value]) => value)] };
}

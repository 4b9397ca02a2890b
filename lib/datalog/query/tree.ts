import type { Edn } from "../../edn/index.ts";
import type { DatalogError, Place } from "../errors.ts";
import type { Aggregate, QueryFunction, Shape } from "./types.ts";

export type { Place, Shape };

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly place: Place;
}

export interface Constant {
  readonly kind: "constant";
  readonly value: Edn;
  readonly place: Place;
}

interface Blank {
  readonly kind: "blank";
  readonly place: Place;
}

/** A database or a collection of tuples, such as `$`. */
export interface Source {
  readonly kind: "source";
  readonly name: string;
  readonly place: Place;
}

export type Term = Variable | Constant | Blank;
export type Argument = Variable | Constant | Source;

/** How a value is taken apart. A relation, `[[?a ?b]]`, is a collection of tuples. */
export type Binding =
  | Variable
  | Blank
  | { readonly kind: "tuple"; readonly items: readonly Binding[]; readonly place: Place }
  | { readonly kind: "collection"; readonly item: Binding; readonly place: Place };

/**
 * A data pattern. Like any clause, without a `source` it reads that of the enclosing clause, or `$` at the top level.
 */
export interface Pattern {
  readonly kind: "pattern";
  readonly source?: Source;
  readonly terms: readonly Term[];
  readonly place: Place;
}

/** A function call. Without a binding it is a predicate, and keeps the rows whose result is neither nil nor false. */
export interface Call {
  readonly kind: "call";
  readonly fn: QueryFunction;
  readonly args: readonly Argument[];
  readonly binding?: Binding;
  readonly place: Place;
}

/** Runs `query` once for each distinct set of `args`, which stand for its `inputs`, and binds its result. */
interface Subquery {
  readonly kind: "subquery";
  readonly query: Query;
  readonly args: readonly Argument[];
  readonly binding: Binding;
  readonly place: Place;
}

export interface RuleCall {
  readonly kind: "rule";
  readonly source?: Source;
  readonly name: string;
  readonly args: readonly Term[];
  readonly place: Place;
}

/** Without `join`, it joins on those of its variables that the clauses around it bind. */
export interface Not {
  readonly kind: "not";
  readonly source?: Source;
  readonly join?: readonly Variable[];
  readonly clauses: readonly Clause[];
  readonly place: Place;
}

/** Without `join`, every branch must use the same variables. The first `required` of `join` must be bound outside. */
export interface Or {
  readonly kind: "or";
  readonly source?: Source;
  readonly join?: readonly Variable[];
  readonly required?: number;
  readonly branches: readonly (readonly Clause[])[];
  readonly place: Place;
}

export type Clause = Pattern | Call | Subquery | RuleCall | Not | Or;

/** `(min ?x)` or `(max ?x)` in a rule's head. Of the answers that agree on the other arguments, only the best is kept. */
export interface RuleAggregate {
  readonly name: "min" | "max";
  /** An index into the rule's parameters. */
  readonly position: number;
}

/** One body of a rule. The caller must bind the first `required` parameters. */
export interface Rule {
  readonly name: string;
  readonly parameters: readonly Variable[];
  readonly required: number;
  readonly aggregate?: RuleAggregate;
  readonly clauses: readonly Clause[];
  /** Why the rule could not be read. It then has no clauses, and only a query that calls it is refused. */
  readonly error?: DatalogError;
  /** The place of the head. */
  readonly place: Place;
}

export interface Aggregation {
  readonly kind: "aggregate";
  readonly aggregate: Aggregate;
  /** What comes before the variable, such as the 3 of `(max 3 ?x)`. */
  readonly parameters: readonly (Variable | Constant)[];
  readonly variable: Variable;
  readonly place: Place;
}

/** A function applied to a finished row, as `pull` is. It never removes or merges rows. */
export interface Application {
  readonly kind: "apply";
  /** A pull's arguments are its source, its entity and its pattern. */
  readonly fn: QueryFunction | "pull";
  readonly args: readonly Expression[];
  readonly place: Place;
}

/** Rows are grouped by every variable that stands outside an aggregate. */
export type Expression = Argument | Aggregation | Application;

export interface Ordering {
  /** An index into `find`. */
  readonly column: number;
  readonly descending: boolean;
}

export type Input = Binding | Source | { readonly kind: "rules"; readonly place: Place };

/**
 * The syntax tree that a parser hands to the checker. The result has a row for each distinct binding of the variables
 * in `find` and `with`, so a dialect that keeps duplicate rows lists all of its variables in `with`.
 */
export interface Query {
  readonly find: readonly Expression[];
  readonly shape: Shape;
  /** Turns each row into a map with these keys. */
  readonly keys?: readonly Edn[];
  readonly with: readonly Variable[];
  /** One for each value that the caller passes. */
  readonly inputs: readonly Input[];
  readonly where: readonly Clause[];
  readonly rules: readonly Rule[];
  readonly orderBy: readonly Ordering[];
  /** A variable must be a scalar input. */
  readonly limit?: Variable | Constant;
  readonly offset?: Variable | Constant;
  /** Turns off the resolving of lookup refs and idents, so that every value is matched literally. */
  readonly literalIds?: boolean;
  /** Binds nil where a function returns it or a tuple is too short, instead of dropping the row or failing. */
  readonly bindsNil?: boolean;
  readonly place: Place;
}

/**
 * Translates SPARQL graph patterns to Datalog clauses.
 *
 *   ?h <name> ?n OPTIONAL { ?h <age> ?a }
 *
 *   [?0 :name ?1]
 *   (or-join [[?0] ?3 ?4]
 *     (and [?0 :age ?2] [(identity ?2) ?3] [(identity 0) ?4])
 *     (and (not-join [?0] [?0 :age ?2]) [(identity nil) ?3] [(identity 1) ?4]))
 *
 * Nil stands for an unbound variable. ?4 records the branch, so that equal solutions from two branches both survive.
 */
import type { Expression, Pattern, Term as RdfTerm, Triple, ValuePatternRow } from "sparqljs";
import type { QueryFunction } from "../../../datalog/host.ts";
import {
  type Binding,
  type Clause,
  clauseVariables,
  type Constant,
  distinctVariables,
  type Place,
  type Rule,
  type Variable,
} from "../../../datalog/query/front-end.ts";
import { type Edn, ednEqual, kw } from "../../../edn/index.ts";
import { compileExpression, effectiveBoolean } from "./expressions.ts";
import { fromRdf, unsupported } from "./terms.ts";

/** The Datalog variable that currently holds a SPARQL variable's value. If it is `optional`, that value may be nil. */
interface VariableBinding {
  readonly variable: Variable;
  readonly optional: boolean;
}

/** A group being translated. A name that starts with a space is hidden: it only keeps duplicate solutions distinct. */
export interface Scope {
  readonly bindings: Map<string, VariableBinding>;
  readonly clauses: Clause[];
  readonly depth: number;
}

type Node = Variable | Constant;
type Path = Triple["predicate"];

/** An OPTIONAL is written out twice, so nesting doubles the work. */
const MAX_DEPTH = 12;

const fn = (call: QueryFunction["call"]): QueryFunction => ({ arity: [0, Infinity], call });
const IDENTITY = fn(([value]) => value);
/** SPARQL joins two values if they are equal or either is unbound. */
const JOIN_VALUES = fn((args) => {
  const [a, b] = args as Edn[];
  return a === null || b === null || ednEqual(a, b) ? [a ?? b] : [];
});

/** Translates graph patterns to Datalog clauses, and property paths to rules. */
export class Translator {
  readonly rules: Rule[] = [];
  private readonly place: Place;
  private names = 0;

  constructor(place: Place) {
    this.place = place;
  }

  group(patterns: readonly Pattern[], scope: Scope): void {
    if (scope.depth > MAX_DEPTH) throw unsupported(`pattern nested more than ${MAX_DEPTH} deep`);
    // A filter applies to its whole group, wherever it is written.
    for (const pattern of patterns) if (pattern.type !== "filter") this.pattern(pattern, scope);
    for (const pattern of patterns) if (pattern.type === "filter") this.filter(pattern.expression, scope);
  }

  /** A new variable that holds the expression's value. */
  evaluate(expression: Expression, scope: Scope): Variable {
    const binding = this.fresh();
    this.call(expression, scope, binding);
    return binding;
  }

  bind(name: string, variable: Variable, optional: boolean, scope: Scope): void {
    const earlier = scope.bindings.get(name);
    if (!earlier) return void scope.bindings.set(name, { variable, optional });
    const item = this.fresh();
    scope.clauses.push(
      this.apply(JOIN_VALUES, [earlier.variable, variable], { kind: "collection", item, place: this.place }),
    );
    scope.bindings.set(name, { variable: item, optional: optional && earlier.optional });
  }

  values(rows: readonly ValuePatternRow[], scope: Scope): void {
    const { place } = this;
    const names = [...new Set(rows.flatMap(Object.keys))];
    const table = rows.map((row, number) => [...names.map((name) => (row[name] ? fromRdf(row[name]) : null)), number]);
    const items = [...names.map(() => this.fresh()), this.hidden(scope)];
    const binding: Binding = { kind: "collection", item: { kind: "tuple", items, place }, place };
    scope.clauses.push(this.apply(IDENTITY, [this.constant(table)], binding));
    names.forEach((name, column) => this.bind(name.slice(1), items[column], !rows.every((row) => row[name]), scope));
  }

  private pattern(pattern: Pattern, scope: Scope): void {
    switch (pattern.type) {
      case "bgp":
        return pattern.triples.forEach((triple) => this.triple(triple, scope));
      case "group":
        return this.group(pattern.patterns, { ...scope, depth: scope.depth + 1 });
      case "union":
        return this.union(
          scope,
          pattern.patterns.map((branch) => this.nested([branch], scope)),
        );
      case "optional": {
        const present = this.nested(pattern.patterns, scope);
        const absent = { ...scope, clauses: [this.negation(present.clauses, scope)] };
        return this.union(scope, [present, absent]);
      }
      case "bind":
        return this.bind(pattern.variable.value, this.evaluate(pattern.expression, scope), true, scope);
      case "values":
        return this.values(pattern.values, scope);
      default:
        throw unsupported(pattern.type === "query" ? "sub-SELECT" : pattern.type.toUpperCase());
    }
  }

  private nested(patterns: readonly Pattern[], outer: Scope): Scope {
    const scope = { bindings: new Map(outer.bindings), clauses: [], depth: outer.depth + 1 };
    this.group(patterns, scope);
    return scope;
  }

  /** Every branch binds the same new variables, with nil for those that it does not have. */
  private union(scope: Scope, branches: readonly Scope[]): void {
    const changed = branches.flatMap(({ bindings }) =>
      [...bindings.keys()].filter((name) => bindings.get(name) !== scope.bindings.get(name)),
    );
    const outputs = [...new Set(changed)].map((name) => ({ name, variable: this.fresh() }));
    const which = this.fresh();
    const bodies = branches.map(({ bindings, clauses }, number) => [
      ...clauses,
      ...outputs.map(({ name, variable }) =>
        this.apply(IDENTITY, [bindings.get(name)?.variable ?? this.constant(null)], variable),
      ),
      this.apply(IDENTITY, [this.constant(number)], which),
    ]);
    const inputs = this.shared(bodies.flat(), scope);
    const join = [...inputs, ...outputs.map(({ variable }) => variable), which];
    scope.clauses.push({ kind: "or", join, required: inputs.length, branches: bodies, place: this.place });
    const optional = (name: string): boolean => branches.some(({ bindings }) => bindings.get(name)?.optional ?? true);
    const bindings = outputs.map(({ name, variable }) => [name, { variable, optional: optional(name) }] as const);
    for (const [name, bound] of bindings) scope.bindings.set(name, bound);
    this.hidden(scope, which);
  }

  private negation(clauses: readonly Clause[], scope: Scope): Clause {
    return { kind: "not", join: this.shared(clauses, scope), clauses, place: this.place };
  }

  private shared(clauses: readonly Clause[], scope: Scope): Variable[] {
    const outside = new Set([...scope.bindings.values()].map(({ variable }) => variable.name));
    return distinctVariables(clauses.flatMap((clause) => clauseVariables(clause, true))).filter(({ name }) =>
      outside.has(name),
    );
  }

  private filter(expression: Expression, scope: Scope): void {
    if (!("operator" in expression) || !expression.operator.endsWith("exists")) return this.call(expression, scope);
    const absent = this.negation(this.nested(expression.args as Pattern[], scope).clauses, scope);
    scope.clauses.push(expression.operator === "exists" ? this.negation([absent], scope) : absent);
  }

  private call(expression: Expression, scope: Scope, binding?: Variable): void {
    const args: Variable[] = [];
    const evaluate = compileExpression(expression, (name) => {
      const bound = scope.bindings.get(name);
      return bound && args.push(bound.variable) - 1;
    });
    const finish = binding ? (value: Edn): Edn => value : effectiveBoolean;
    scope.clauses.push(
      this.apply(
        fn((row, context) => finish(evaluate(row as Edn[], context))),
        args,
        binding,
      ),
    );
  }

  private triple({ subject, predicate, object }: Triple, scope: Scope): void {
    const known = (term: RdfTerm): boolean =>
      term.termType === "NamedNode" ||
      term.termType === "Literal" ||
      scope.bindings.get(term.value)?.optional === false;
    const anchor = known(subject) ? "from" : known(object) ? "to" : undefined;
    const [from, to] = [this.node(subject, scope), this.node(object, scope)];
    if ("termType" in predicate) scope.clauses.push(this.fact(from, this.node(predicate, scope), to));
    else scope.clauses.push(...this.path(predicate, from, to, anchor, scope, 0));
  }

  private node(term: RdfTerm, scope: Scope): Node {
    if (term.termType !== "Variable" && term.termType !== "BlankNode") return this.constant(fromRdf(term));
    const name = term.termType === "Variable" ? term.value : ` ${term.value}`;
    const bound = scope.bindings.get(name);
    if (bound && !bound.optional) return bound.variable;
    const variable = this.fresh();
    if (bound) this.bind(name, variable, false, scope);
    scope.bindings.set(name, { variable, optional: false });
    return variable;
  }

  /**
   * `anchor` is the end whose value is already known. A path of length zero matches that value, even if it is no
   * entity.
   */
  private path(
    path: Path,
    from: Node,
    to: Node,
    anchor: "from" | "to" | undefined,
    scope: Scope | undefined,
    depth: number,
  ): Clause[] {
    if (depth > MAX_DEPTH) throw unsupported(`path nested more than ${MAX_DEPTH} deep`);
    if ("termType" in path) return [this.fact(from, this.constant(fromRdf(path)), to)];
    if (path.pathType === "!") throw unsupported("negated path");
    const { pathType, items } = path;
    if (pathType === "^")
      return this.path(items[0], to, from, anchor && (anchor === "to" ? "from" : "to"), scope, depth + 1);
    if (pathType === "/") {
      const stops = [from, ...items.slice(1).map(() => (scope ? this.hidden(scope) : this.fresh())), to];
      const anchorAt = (step: number): typeof anchor => (step > 0 || anchor === "from" ? "from" : undefined);
      return items.flatMap((item, step) =>
        this.path(item, stops[step], stops[step + 1], anchorAt(step), scope, depth + 1),
      );
    }
    const [a, b, between] = [this.fresh(), this.fresh(), this.fresh()];
    const step = (item: Path, start: Node): Clause[] => this.path(item, start, b, undefined, undefined, depth + 1);
    const bodies = (self: string): Clause[][] => [
      ...items.map((item) => step(item, a)),
      ...("+*".includes(pathType) ? [[this.ruleCall(self, a, between), ...step(items[0], between)]] : []),
    ];
    const steps = this.rule([a, b], bodies);
    if (!"*?".includes(pathType)) return [this.ruleCall(steps, from, to)];
    const stay = anchor
      ? this.apply(IDENTITY, [anchor === "to" ? b : a], anchor === "to" ? a : b)
      : this.fact(a, this.constant(kw("xt/id")), b);
    const ends = anchor === "to" ? { parameters: [b, a], args: [to, from] } : { parameters: [a, b], args: [from, to] };
    const either = this.rule(ends.parameters, () => [[stay], [this.ruleCall(steps, a, b)]], anchor ? 1 : 0);
    return [this.ruleCall(either, ...ends.args)];
  }

  private rule(parameters: Variable[], bodies: (name: string) => Clause[][], required = 0): string {
    const name = `path-${this.names++}`;
    for (const clauses of bodies(name)) this.rules.push({ name, parameters, required, clauses, place: this.place });
    return name;
  }

  private ruleCall(name: string, ...args: Node[]): Clause {
    return { kind: "rule", name, args, place: this.place };
  }

  private fact(...terms: Node[]): Clause {
    return { kind: "pattern", terms, place: this.place };
  }

  private apply(fn: QueryFunction, args: readonly Node[], binding?: Binding): Clause {
    return { kind: "call", fn, args, binding, place: this.place };
  }

  private hidden(scope: Scope, variable = this.fresh()): Variable {
    scope.bindings.set(` ${variable.name}`, { variable, optional: false });
    return variable;
  }

  private fresh(): Variable {
    return { kind: "variable", name: `?${this.names++}`, place: this.place };
  }

  private constant(value: Edn): Constant {
    return { kind: "constant", value, place: this.place };
  }
}

import { didYouMean } from "../../../support/errors.ts";
import { LOGIC } from "../builtins/comparisons.ts";
import { BUILT_IN_FUNCTIONS } from "../builtins/index.ts";
import { plural, queryError, quote, textAt } from "../diagnostics.ts";
import type {
  Argument,
  Binding,
  Clause,
  Not,
  Or,
  Place,
  Query,
  Rule,
  RuleCall,
  Source,
  Term,
  Variable,
} from "../tree.ts";
import {
  ATTRIBUTE,
  type Body,
  type Definition,
  type Goal,
  type InputGoal,
  isFixed,
  type Operand,
  type Program,
  slotsOf,
  type Target,
} from "./program.ts";
import { faultOf } from "./rules.ts";
import { bindingVariables, clauseVariables, distinctVariables, variableHint } from "./variables.ts";

/** Numbers the variables of one body. */
class VariableScope {
  readonly names: string[] = [];
  /** The positions of the scalar inputs that it can see. Only the query's own body reads them all directly. */
  readonly inputs: ReadonlyMap<string, number>;
  readonly isMain: boolean;
  private readonly slots = new Map<string, number>();

  constructor(inputs: ReadonlyMap<string, number> = new Map(), isMain = false) {
    this.inputs = inputs;
    this.isMain = isMain;
  }

  /** The scope of a `not` or of a branch of an `or`. */
  inner(join: readonly Variable[]): VariableScope {
    return new VariableScope(
      new Map([...this.inputs].filter(([name]) => join.some((variable) => variable.name === name))),
    );
  }

  has(variable: Variable): boolean {
    return this.slots.has(variable.name);
  }

  slot({ name }: Variable): number {
    const slot = this.slots.get(name) ?? this.names.push(name) - 1;
    this.slots.set(name, slot);
    return slot;
  }

  target(binding: Binding): Target {
    return { binding, slots: bindingVariables(binding).map((variable) => this.slot(variable)) };
  }
}

const byKey = (a: { key: string }, b: { key: string }): number => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0);
const keyOf = (body: Body): string => body.goals.map((goal) => goal.key).join(" ");
const distinct = (slots: readonly number[]): number[] => [...new Set(slots)];

/** Turns clauses into goals: numbers their variables, and resolves their sources and rules. */
export class Lowering {
  readonly bodies: Body[] = [];
  private readonly query: Query;
  private readonly inputPositions: ReadonlyMap<string, number>;
  private readonly rules: ReadonlyMap<string, readonly Rule[]>;
  private readonly prepareSubquery: (query: Query) => Program;
  /** A rule is lowered once for each source that it is called on. */
  private readonly definitions = new Map<string, Definition>();
  private readonly pending: (() => void)[] = [];

  constructor(
    query: Query,
    inputPositions: ReadonlyMap<string, number>,
    rules: ReadonlyMap<string, readonly Rule[]>,
    prepareSubquery: (query: Query) => Program,
  ) {
    this.query = query;
    this.inputPositions = inputPositions;
    this.rules = rules;
    this.prepareSubquery = prepareSubquery;
  }

  main(results: readonly Variable[]): Body {
    const scope = new VariableScope(this.inputPositions, true);
    const inputs = this.query.inputs.flatMap((binding, input): InputGoal[] => {
      if (binding.kind === "source" || binding.kind === "rules" || binding.kind === "blank") return [];
      const target = scope.target(binding);
      return [{ kind: "input", input, target, slots: distinct(target.slots), key: "", place: binding.place }];
    });
    const where = this.goals(this.query.where, scope, "$");
    const used = new Set([...where.flatMap((goal) => goal.slots), ...results.map((variable) => scope.slot(variable))]);
    // Most scalars are only ever read as operands, and need no column.
    const needsRows = (goal: InputGoal): boolean => goal.target.binding.kind !== "variable" || used.has(goal.slots[0]);
    const goals = [...inputs.filter(needsRows), ...where];
    const body = this.finish(scope, results, goals, this.query.place);
    for (const lowerRule of this.pending) lowerRule();
    return body;
  }

  input({ name, place }: Pick<Source, "name" | "place">): number {
    const input = this.inputPositions.get(name);
    if (input !== undefined) return input;
    const sources = [...this.inputPositions.keys()].filter((known) => known.startsWith("$"));
    const hint = (name === "$" ? undefined : didYouMean(name, sources)) ?? `List ${name} in :in.`;
    throw queryError(place, "unknown-source", `the query has no source ${name}.`, hint);
  }

  private body(
    { parameters, clauses, place }: Omit<Rule, "name" | "required">,
    scope: VariableScope,
    source: string,
  ): Body {
    for (const parameter of parameters) scope.slot(parameter);
    return this.finish(scope, parameters, this.goals(clauses, scope, source), place);
  }

  private finish(scope: VariableScope, variables: readonly Variable[], goals: readonly Goal[], place: Place): Body {
    const body = { parameters: variables.map((variable) => scope.slot(variable)), names: scope.names, goals, place };
    this.bodies.push(body);
    return body;
  }

  private goals(clauses: readonly Clause[], scope: VariableScope, source: string): Goal[] {
    // Number the variables first: a `not` joins on those that its sibling clauses bind, even ones written after it.
    for (const clause of clauses) for (const variable of clauseVariables(clause, false)) scope.slot(variable);
    return clauses.flatMap((clause) => withResultVariable(this.goal(clause, scope, source), scope)).sort(byKey);
  }

  private goal(clause: Clause, scope: VariableScope, enclosingSource: string): Goal {
    const { place } = clause;
    const key = textAt(place);
    const operandsOf = (terms: readonly (Term | Argument)[]): Operand[] =>
      terms.map((term) => this.operand(term, scope, enclosingSource));

    if (clause.kind === "call" || clause.kind === "subquery") {
      const operands = operandsOf(clause.args);
      const target = clause.binding && scope.target(clause.binding);
      const callee = clause.kind === "call" ? clause.fn : this.prepareSubquery(clause.query);
      const slots = distinct([...slotsOf(operands), ...(target?.slots ?? [])]);
      return { kind: "call", callee, operands, target, slots, key, place };
    }
    const source = clause.source?.name ?? enclosingSource;
    if (clause.source) this.input(clause.source);
    if (clause.kind === "pattern") {
      const operands = clause.terms.map((term, at) => this.operand(term, scope, enclosingSource, at === ATTRIBUTE));
      const input = this.input({ name: source, place });
      return { kind: "pattern", input, operands, slots: distinct(slotsOf(operands)), key, place };
    }
    if (clause.kind === "rule") {
      const operands = operandsOf(clause.args);
      const definition = this.rule(clause, source);
      return { kind: "invoke", definition, operands, slots: distinct(slotsOf(operands)), key, place };
    }
    const join = clause.join ?? (clause.kind === "or" ? orVariables(clause, scope) : notVariables(clause, scope));
    const branches = clause.kind === "or" ? clause.branches : [clause.clauses];
    const bodies = branches
      .map((clauses) => this.body({ parameters: join, clauses, place }, scope.inner(join), source))
      .map((body) => ({ body, key: keyOf(body) }))
      .sort(byKey);
    const required = clause.kind === "or" ? (clause.required ?? 0) : join.length;
    const operands = operandsOf(join);
    return {
      kind: "invoke",
      definition: { form: clause.kind, name: clause.kind, required, bodies: bodies.map(({ body }) => body) },
      operands,
      slots: distinct(slotsOf(operands)),
      key: `(${clause.kind} ${bodies.map((body) => body.key).join(", ")})`,
      place,
    };
  }

  /**
   * A scalar input is read directly in the main body, and passed as a variable into a `not` or an `or`. In the
   * attribute position it is read directly there too, because only then may it be a string (see `fixedIndex`).
   */
  private operand(term: Term | Argument, scope: VariableScope, enclosingSource: string, isAttribute = false): Operand {
    const { place } = term;
    if (term.kind === "variable") {
      const input = scope.isMain || isAttribute ? scope.inputs.get(term.name) : undefined;
      return input === undefined ? { kind: "slot", slot: scope.slot(term), place } : { kind: "input", input, place };
    }
    if (term.kind !== "source") return term;
    const name = term.name === "$" && !this.inputPositions.has("$") ? enclosingSource : term.name;
    return { kind: "input", input: this.input({ name, place }), place };
  }

  private rule(call: RuleCall, source: string): Definition {
    const { name, args, place } = call;
    const rules = this.rules.get(name);
    if (!rules) throw queryError(place, "unknown-rule", `there is no rule ${name}.`, this.unknownRuleHint(call));
    const fault = faultOf(rules);
    if (fault) throw fault;
    const arity = rules[0].parameters.length;
    if (arity !== args.length) {
      const problem = `the rule ${name} takes ${plural(arity, "argument")}, but ${quote(place)} gives it ${args.length}.`;
      throw queryError(place, "rule-arity", problem, `Its head is ${quote(rules[0].place)}.`);
    }
    const known = this.definitions.get(`${source} ${name}`);
    if (known) return known;
    const required = rules.reduce((most, rule) => Math.max(most, rule.required), 0);
    const definition: Definition = { form: "rule", name, required, aggregate: rules[0].aggregate, bodies: [] };
    this.definitions.set(`${source} ${name}`, definition);
    this.pending.push(() => {
      for (const rule of rules) definition.bodies.push(this.body(rule, new VariableScope(), source));
    });
    return definition;
  }

  private unknownRuleHint({ name, args }: RuleCall): string | undefined {
    const written = [name, ...args.map(({ place }) => quote(place))].join(" ");
    if (BUILT_IN_FUNCTIONS.has(name)) return `A function is called in both kinds of bracket: [(${written})].`;
    if (this.rules.size > 0) return didYouMean(name, this.rules.keys());
    return "Define it under :rules, or list % in :in and pass the rules.";
  }
}

/** A rule never gets its aggregated argument, so a value there is bound to a variable that the result must agree with. */
function withResultVariable(goal: Goal, scope: VariableScope): Goal[] {
  const at = goal.kind === "invoke" ? goal.definition.aggregate?.position : undefined;
  if (goal.kind !== "invoke" || at === undefined || !isFixed(goal.operands[at])) return [goal];
  const { place } = goal.operands[at];
  const target = scope.target({ kind: "variable", name: `result ${scope.names.length}`, place });
  const { slots } = target;
  const operands = goal.operands.with(at, { kind: "slot", slot: slots[0], place });
  return [
    { ...goal, operands, slots: [...goal.slots, ...slots] },
    { kind: "call", callee: LOGIC.identity, operands: [goal.operands[at]], target, slots, key: goal.key, place },
  ];
}

function orVariables(clause: Or, scope: VariableScope): Variable[] {
  return distinctVariables(clauseVariables(clause, true)).filter((variable) => scope.has(variable));
}

function notVariables(clause: Not, scope: VariableScope): Variable[] {
  const all = distinctVariables(clauseVariables(clause, true));
  const shared = all.filter((variable) => scope.has(variable));
  if (shared.length > 0 || all.length === 0) return shared;
  const hint = variableHint(all[0].name, scope.names, "A not only removes rows: bind one of its variables outside it.");
  throw queryError(clause.place, "unbound-variable", `nothing binds any variable of ${quote(clause.place)}.`, hint);
}

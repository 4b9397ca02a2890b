import { kw, type Sym, sym } from "../../../lib/edn/index.ts";
import type { Random } from "../../helpers/random.ts";
import { aggregatingRules } from "./aggregating-rules.ts";
import { ATTRIBUTES, randomNumber, randomValue } from "./databases.ts";
import { BLANK, type Clause, type Column, type Query, type Rule, type Term } from "./syntax.ts";

const COMPARISONS = ["=", "not=", "not=", "not=", "<", "<=", "<=", ">", ">=", ">="];
const DEEPEST = 2;

interface Setting {
  readonly random: Random;
  readonly rules: readonly Rule[];
  /** The stratum of the rule that the clauses belong to; Infinity in the query itself. */
  readonly stratum: number;
  readonly negated: boolean;
  readonly depth: number;
  /** New variables start with this. Bodies that hide their variables share one prefix, to provoke clashes. */
  readonly prefix: string;
}

/** Grows a list of clauses, each of which uses only what the ones before it have bound. */
class Body {
  readonly clauses: Clause[] = [];
  /** The bound variables, each with whether it is sure to be a number. */
  readonly bound: Map<Sym, boolean>;
  private readonly setting: Setting;
  private readonly random: Random;
  private readonly reserved: readonly Sym[];

  constructor(setting: Setting, bound: Iterable<[Sym, boolean]> = [], reserved: readonly Sym[] = []) {
    this.setting = setting;
    this.random = setting.random;
    this.bound = new Map(bound);
    this.reserved = reserved;
  }

  grow(least: number, most: number): this {
    const nested = this.setting.depth < DEEPEST ? [this.not, this.notJoin, this.or, this.orJoin] : [];
    const binders = [this.pattern, this.pattern, this.pattern, this.rule, this.rule];
    const all = [...binders, ...binders, this.predicate, this.predicate, this.compute, this.compute, ...nested];
    for (let left = this.random.int(least, most); left > 0; left--) {
      this.random.pick(this.bound.size > 0 ? all : binders).call(this);
    }
    return this;
  }

  fresh(numeric: boolean): Sym {
    for (let nth = 0; ; nth++) {
      const variable = sym(`?${this.setting.prefix}${nth}`);
      if (this.bound.has(variable) || this.reserved.includes(variable)) continue;
      this.bound.set(variable, numeric);
      return variable;
    }
  }

  variables(numeric = false): Sym[] {
    return [...this.bound].filter(([, isNumber]) => isNumber || !numeric).map(([variable]) => variable);
  }

  /** Adds a clause that binds the variable to numbers. */
  bind(variable: Sym): this {
    const other = this.random.chance(0.85) ? this.known(true) : BLANK;
    const attribute = kw(this.random.pick(ATTRIBUTES.filter(({ numeric }) => numeric)).name);
    const terms = this.random.chance(0.6) ? [other, attribute, variable] : [variable, attribute, other];
    const isCopy = other !== BLANK && this.random.chance(0.15);
    this.clauses.push(
      isCopy ? { kind: "call", name: "identity", args: [other], into: variable } : { kind: "pattern", terms },
    );
    this.bound.set(variable, true);
    return this;
  }

  /** Adds a ring of three or four edges, each in either direction, and sometimes one across. */
  cycle(): this {
    const { random } = this;
    const [known] = random.shuffled(this.variables(true));
    const ring = [known ?? this.fresh(true), ...random.some(2, 3, () => this.fresh(true))];
    const pairs = ring.map((variable, at) => [variable, ring[(at + 1) % ring.length]]);
    for (const pair of random.chance(0.3) ? [...pairs, [ring[0], ring[2]]] : pairs) {
      const [entity, value] = random.shuffled(pair);
      this.clauses.push({
        kind: "pattern",
        terms: [entity, kw(random.pick(["to", "to", "link", "link", "scores"])), value],
      });
    }
    return this;
  }

  /** A bound variable, or now and then a constant. */
  private known(numeric: boolean): Term {
    const variables = this.variables(numeric);
    if (variables.length > 0 && this.random.chance(0.85)) return this.random.pick(variables);
    return numeric ? this.random.int(1, 7) : randomValue(this.random);
  }

  /** Mostly joins variables of one kind, and different ones, as other joins seldom match. */
  private term(numeric: boolean, joinChance: number, constant: () => Term, neighbour?: Term): Term {
    const isLikely = (variable: Sym): boolean => this.bound.get(variable) === numeric && variable !== neighbour;
    const variables = this.random.chance(0.9) ? this.variables().filter(isLikely) : this.variables();
    if (variables.length > 0 && this.random.chance(joinChance)) return this.random.pick(variables);
    if (this.random.chance(0.75)) return this.fresh(numeric);
    return this.random.chance(0.5) ? BLANK : constant();
  }

  private pattern(): void {
    const { random } = this;
    const attribute = random.pick(ATTRIBUTES);
    const forwards = random.chance(0.7);
    const entity = this.term(true, forwards ? 0.9 : 0.1, () => random.int(1, 7));
    const value = (numeric: boolean): Term =>
      this.term(numeric, forwards ? 0.1 : 0.7, () => attribute.value(random), entity);
    const draw = random.next();
    if (draw < 0.06) {
      this.clauses.push({ kind: "pattern", source: "$rows", terms: [entity, value(false)] });
    } else if (draw < 0.12) {
      this.clauses.push({ kind: "pattern", terms: [entity, this.term(false, 0.2, () => BLANK), value(false)] });
    } else {
      const terms = [entity, kw(attribute.name), value(attribute.numeric)];
      this.clauses.push({ kind: "pattern", terms: random.chance(0.03) ? [...terms, this.fresh(false)] : terms });
    }
  }

  private rule(): void {
    const { rules, stratum, negated } = this.setting;
    const callable = rules.filter((rule) => rule.stratum < stratum || (rule.stratum === stratum && !negated));
    if (callable.length === 0) return this.pattern();
    const { name, arity, needs } = this.random.pick(callable);
    const given = Array.from({ length: needs }, () => this.known(true));
    const rest = Array.from({ length: arity - needs }, () => this.term(true, 0.4, () => this.random.int(1, 7)));
    this.clauses.push({ kind: "rule", name, args: [...given, ...rest] });
  }

  private predicate(): void {
    const { random } = this;
    const [name, ...args] = random.pick<() => [string, ...Term[]]>([
      () => [random.pick(COMPARISONS), this.known(false), this.known(false)],
      () => [random.pick(COMPARISONS), this.known(true), randomNumber(random)],
      () => [random.pick(COMPARISONS), randomValue(random), this.known(false)],
      () => ["<=", this.known(true), this.known(false), random.pick([this.known(true), 5])],
      () => ["missing?", this.known(true), kw(random.pick(ATTRIBUTES).name)],
      () => (random.chance(0.5) ? ["pos?", this.known(true)] : ["string?", this.known(false)]),
    ])();
    this.clauses.push({ kind: "call", name, args });
  }

  private compute(): void {
    const { random } = this;
    const [a, b] = [this.known(true), this.known(true)];
    // Inside a rule, only functions with finitely many results, so that recursion ends.
    const open: [string, ...Term[]][] = [
      ["+", a, b],
      ["*", a, b],
      ["floor-to", a, 2],
      ["str", a, this.known(false)],
    ];
    const [name, ...args] = random.pick<[string, ...Term[]]>([
      ["inc", a],
      ["dec", a],
      ["max", a, b],
      ["ground", randomNumber(random)],
      ["vector", a, b],
      ["get-else", a, kw("size"), 0],
      ...(this.setting.stratum === Infinity ? open : []),
    ]);
    const into = random.chance(0.15) ? random.pick(this.variables()) : this.fresh(name !== "str");
    this.clauses.push({ kind: "call", name, args, into, ...(name === "vector" && { each: true }) });
    if (name === "inc") this.clauses.push({ kind: "call", name: "<", args: [into, 8] });
    if (name === "dec") this.clauses.push({ kind: "call", name: ">", args: [into, 0] });
  }

  private inner(changes: Partial<Setting>, visible: readonly Sym[], reserved: readonly Sym[] = []): Body {
    const setting = { ...this.setting, depth: this.setting.depth + 1, ...changes };
    return new Body(
      setting,
      [...this.bound].filter(([variable]) => visible.includes(variable)),
      reserved,
    );
  }

  private someVariables(): Sym[] {
    return this.random.shuffled(this.variables()).slice(0, this.random.int(1, 2));
  }

  private not(): void {
    const prefix = `${this.setting.prefix}n${this.clauses.length}-`;
    const inner = this.inner({ negated: true, prefix }, this.variables());
    inner.clauses.push(this.relating(this.someVariables()));
    this.clauses.push({ kind: "not", clauses: inner.grow(0, 1).clauses });
  }

  private notJoin(): void {
    const join = this.someVariables();
    this.clauses.push({ kind: "not", join, clauses: this.inner({ negated: true }, join).grow(1, 2).clauses });
  }

  /** A pattern that mentions exactly these one or two variables. */
  private relating(variables: readonly Sym[]): Clause {
    const { random } = this;
    const [entity, value] = random.shuffled<Term>([
      variables[0],
      variables[1] ?? random.pick([BLANK, random.int(1, 7)]),
    ]);
    return { kind: "pattern", terms: [entity, kw(random.pick(ATTRIBUTES).name), value] };
  }

  private or(): void {
    const { random } = this;
    const shared = this.someVariables();
    const filter = (): Clause => ({ kind: "call", name: random.pick(COMPARISONS), args: [shared[0], shared[1] ?? 3] });
    const variables = shared.length === 1 && random.chance(0.5) ? [...shared, this.fresh(false)] : shared;
    const branches = random.some(2, 3, () => {
      if (variables === shared && random.chance(0.3)) return [filter()];
      return [this.relating(variables), ...random.some(0, 1, filter)];
    });
    this.clauses.push({ kind: "or", branches });
  }

  private orJoin(): void {
    const shared = this.someVariables();
    const made = this.random.some(0, 1, () => this.fresh(true));
    const branches = this.random.some(1, 3, () => {
      const branch = this.inner({}, shared, made).grow(made.length > 0 ? 0 : 1, 2);
      return made.reduce((body, variable) => body.bind(variable), branch).clauses;
    });
    this.clauses.push({ kind: "or", join: [...shared, ...made], branches });
  }
}

/** Closures written to the left, to the right or both ways are what planners rewrite, so they come up often. */
function closureBody(random: Random, rule: Rule, peers: readonly Rule[]): Rule["bodies"][number] {
  const [a, x, b] = ["?v0", "?v1", "?v2"].map(sym);
  const edge = (from: Sym, to: Sym): Clause => ({
    kind: "pattern",
    terms: [from, kw(random.pick(["to", "next"])), to],
  });
  const hop = (from: Sym, to: Sym): Clause => ({
    kind: "rule",
    name: random.pick([rule, ...peers]).name,
    args: [from, to],
  });
  const clauses = [random.pick([edge, hop])(a, x), random.pick([edge, hop, hop])(x, b)];
  if (random.chance(0.3))
    clauses.push({ kind: "call", name: "not=", args: [random.pick([a, x, b]), random.pick([b, 3])] });
  return { head: [a, b], clauses };
}

function randomRules(random: Random): Rule[] {
  const rules = random.some(0, 3, (nth): Rule => {
    const arity = random.pick([1, 2, 2, 2, 3]);
    const needs = random.chance(0.25) ? random.int(1, arity) : 0;
    return { name: `rule${nth}`, stratum: random.int(0, 1), arity, needs, bodies: [] };
  });
  const aggregating = random.chance(0.2) ? aggregatingRules(random) : [];
  for (const rule of rules) {
    const pairs = rules.filter(({ stratum, arity }) => stratum === rule.stratum && arity === 2);
    const peers = pairs.filter(({ needs }) => needs <= Math.min(rule.needs, 1));
    const bodies = random.some(1, 3, (nth) => {
      if (nth > 0 && peers.includes(rule) && random.chance(0.5)) return closureBody(random, rule, peers);
      // The first body does not recur, so that most rules have answers.
      const callable = [...rules, ...aggregating].filter(({ stratum }) => nth > 0 || stratum < rule.stratum);
      const body = new Body({ random, rules: callable, stratum: rule.stratum, negated: false, depth: 1, prefix: "v" });
      const head = Array.from({ length: rule.needs }, () => body.fresh(true));
      const others = random.shuffled(body.grow(1, 3).variables(true)).filter((variable) => !head.includes(variable));
      while (head.length < rule.arity) {
        const added = sym(`?h${head.length}`);
        if (others.length === 0) body.bind(added);
        head.push(others.pop() ?? added);
      }
      return { head, clauses: body.clauses };
    });
    rule.bodies.push(...bodies);
  }
  return [...rules, ...aggregating];
}

export function randomQuery(random: Random): Query {
  const rules = randomRules(random);
  const body = new Body({ random, rules, stratum: Infinity, negated: false, depth: 0, prefix: "v" });
  const inputs = random.some(0, random.pick([0, 1, 2]), () => {
    const numeric = random.chance(0.8);
    const variables = random.some(1, 2, () => body.fresh(numeric));
    const row = () => variables.map(() => (numeric ? random.int(1, 7) : randomValue(random)));
    return { variables, rows: random.some(random.chance(0.05) ? 0 : 1, 3, row) };
  });
  if (random.chance(0.12)) body.cycle().grow(0, 2);
  else if (body.grow(1, 5).bound.size === 0) body.bind(sym("?only"));
  const variables = random.shuffled(body.variables());
  const aggregates = random.chance(0.3);
  const find = variables.splice(0, random.int(1, 3)).map((variable): Column => {
    const names = [
      "count",
      "count-distinct",
      "min",
      "max",
      ...(body.bound.get(variable) ? ["sum", "decimal-sum", "avg", "median"] : []),
    ];
    return aggregates && random.chance(0.6) ? { variable, aggregate: random.pick(names) } : { variable };
  });
  const descending = random.some(random.chance(0.15) ? 0 : 1, find.length, () => random.chance(0.4));
  const page = { descending, offset: random.int(0, 2), limit: random.int(1, 6) };
  return {
    find,
    with: random.chance(aggregates ? 0.5 : 0.1) ? variables.slice(0, random.int(1, 2)) : [],
    inputs,
    rows: random.some(0, 8, () => [random.int(1, 7), randomValue(random)]),
    where: body.clauses,
    rules,
    page: random.chance(0.3) ? page : undefined,
  };
}

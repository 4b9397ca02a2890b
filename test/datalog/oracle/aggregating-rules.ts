import { kw, type Sym, sym } from "../../../lib/edn/index.ts";
import type { Random } from "../../helpers/random.ts";
import type { Clause, Rule, Term } from "./syntax.ts";

const [FROM, VIA, TO, COST, BEFORE, MORE] = ["?from", "?via", "?to", "?cost", "?before", "?more"].map(sym);

const compute = (name: string, args: Term[], into?: Sym): Clause => ({ kind: "call", name, args, into });
const pattern = (entity: Term, attribute: string, value: Term): Clause => ({
  kind: "pattern",
  terms: [entity, kw(attribute), value],
});

/**
 * Rules for best paths, which call each other and no other rule. A better cost in never gives a worse one out, and no
 * cycle improves a cost for ever, so each has one right answer.
 */
export function aggregatingRules(random: Random): Rule[] {
  const name = random.pick(["min", "max"] as const);
  const needs = random.chance(0.3) ? 1 : 0;
  const position = random.int(needs, 2);
  const args = <T>(from: T, to: T, cost: T): T[] => [from, to].toSpliced(position, 0, cost);
  const rules = random.some(1, 2, (nth): Rule => {
    return { name: `best${nth}`, stratum: -1, arity: 3, needs, aggregate: { name, position }, bodies: [] };
  });
  const edge = (from: Sym, to: Sym): Clause => pattern(from, random.pick(["to", "link", "next"]), to);
  const hop = (from: Sym, to: Sym, cost: Sym): Clause => ({
    kind: "rule",
    name: random.pick(rules).name,
    args: args(from, to, cost),
  });
  const bottleneck = name === "min" ? "max" : "min";

  const start = (): Clause[] => [
    needs > 0 && random.chance(0.5) ? compute("identity", [FROM], TO) : edge(FROM, TO),
    random.pick([compute("ground", [1], COST), pattern(TO, "link", COST), pattern(FROM, "to", COST)]),
  ];
  const longer = (): Clause[] =>
    random.pick([
      [compute(name === "min" ? "inc" : "dec", [BEFORE], COST)],
      [compute("identity", [BEFORE], COST)],
      [pattern(VIA, "link", MORE), compute(bottleneck, [BEFORE, MORE], COST)],
      [pattern(VIA, "link", MORE), compute(name === "min" ? "+" : "-", [BEFORE, MORE], COST)],
      [compute(name === "min" ? "+" : "-", [BEFORE, 0.5], COST)],
    ]);
  const step = (): Clause[] => [
    ...random.pick([
      [hop(FROM, VIA, BEFORE), edge(VIA, TO), ...longer()],
      [edge(FROM, VIA), hop(VIA, TO, BEFORE), ...longer()],
      [hop(FROM, VIA, BEFORE), hop(VIA, TO, MORE), compute(name === "min" ? "+" : "min", [BEFORE, MORE], COST)],
    ]),
    ...random.some(0, 1, () => (name === "min" ? compute("<", [COST, 6]) : compute(">", [COST, 0]))),
  ];

  const head = args(FROM, TO, COST);
  for (const { bodies } of rules) {
    const branches = [start(), ...random.some(random.chance(0.15) ? 0 : 1, 2, step)];
    if (random.chance(0.2)) bodies.push({ head, clauses: [{ kind: "or", join: head, branches }] });
    else bodies.push(...branches.map((clauses) => ({ head, clauses })));
  }
  return rules;
}

// Follows a variable through patterns, comparisons, rules and subqueries, to the places that show what it holds.
//
//   :in $ ?since :where [?order :placed ?time] [(>= ?time ?since)]
//
//   ?since is compared with ?time, which is a value of :placed. So its use is {kind: "value", attribute: "placed"}.

import type { Edn } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { attributeName } from "../../resolve.ts";
import { DATABASE, readsDatabase } from "../builtins/database.ts";
import {
  ATTRIBUTE,
  type Body,
  type CallGoal,
  ENTITY,
  type Goal,
  isProgram,
  knownValue,
  type Operand,
  type Program,
  slotOf,
  VALUE,
} from "../check/program.ts";
import { acceptedOutcomes } from "../plan/ranges.ts";

export type Use = { readonly isCompared?: boolean } & (
  | { readonly kind: "entity" | "attribute" }
  | { readonly kind: "value"; readonly attribute: string }
  | { readonly kind: "constant"; readonly value: Edn }
  | { readonly kind: "argument"; readonly goal: CallGoal; readonly at: number }
  | { readonly kind: "result"; readonly goal: CallGoal }
);

/** The uses of an input, or of a variable of the `:where` section. `inputs` need hold only the databases. */
export function usesOf(program: Program, inputs: readonly unknown[], name: string): Generator<Use> {
  return new UseFinder(program, inputs).ofName(name);
}

/** The slot that a call binds, if it binds one variable to its whole result. */
export const resultSlot = ({ target }: CallGoal): number | undefined =>
  target?.binding.kind === "variable" ? target.slots[0] : undefined;

class UseFinder {
  private readonly program: Program;
  private readonly inputs: readonly unknown[];
  private readonly followed = new Map<Body, Set<number>>();

  constructor(program: Program, inputs: readonly unknown[]) {
    this.program = program;
    this.inputs = inputs;
  }

  *ofName(name: string): Generator<Use> {
    const { body, bodies, inputPositions } = this.program;
    const position = inputPositions.get(name);
    for (const each of position === undefined ? [] : new Set([body, ...bodies])) {
      yield* this.inBody(each, (operand) => operand.kind === "input" && operand.input === position);
    }
    yield* this.ofSlot(body, body.names.indexOf(name));
  }

  private *inBody(body: Body, isVariable: (operand: Operand) => boolean): Generator<Use> {
    for (const goal of body.goals) {
      const at = goal.kind === "input" ? -1 : goal.operands.findIndex(isVariable);
      if (at >= 0) yield* this.inGoal(body, goal, at);
    }
  }

  private *ofSlot(body: Body, slot: number): Generator<Use> {
    const followed = this.followed.get(body) ?? new Set<number>();
    if (slot < 0 || followed.has(slot)) return;
    this.followed.set(body, followed.add(slot));
    yield* this.inBody(body, (operand) => slotOf(operand) === slot);
    for (const goal of body.goals) {
      if (goal.kind !== "call" || resultSlot(goal) !== slot) continue;
      if (goal.callee === DATABASE["get-else"]) yield* this.ofValues(goal.operands[2]);
      else yield { kind: "result", goal };
    }
  }

  private *inGoal(body: Body, goal: Goal, at: number): Generator<Use> {
    if (goal.kind === "call") yield* this.inCall(body, goal, at);
    else if (goal.kind === "invoke") {
      for (const inner of goal.definition.bodies) yield* this.ofSlot(inner, inner.parameters[at]);
    } else if (goal.kind === "pattern" && this.inputs[goal.input] instanceof Db) {
      if (at === VALUE) yield* this.ofValues(goal.operands[ATTRIBUTE]);
      else if (at === ENTITY || at === ATTRIBUTE) yield { kind: at === ENTITY ? "entity" : "attribute" };
    }
  }

  private *inCall(body: Body, goal: CallGoal, at: number): Generator<Use> {
    const { callee, operands } = goal;
    if (isProgram(callee)) {
      const input = callee.query.inputs.at(at);
      const given = operands.map((operand) => knownValue(operand, this.inputs));
      if (input?.kind === "variable") yield* usesOf(callee, given, input.name);
    } else if (readsDatabase(callee)) {
      const [, entity, attribute, fallback] = operands;
      if (operands[at] === fallback && callee === DATABASE["get-else"]) yield* this.ofValues(attribute);
      else yield { kind: operands[at] === entity ? "entity" : "attribute" };
    } else if (acceptedOutcomes(goal) !== 0 || "comparison" in callee) {
      for (const other of operands) {
        if (other.kind === "constant") yield { kind: "constant", value: other.value, isCompared: true };
        for (const use of this.ofSlot(body, slotOf(other))) yield { ...use, isCompared: true };
      }
    } else yield { kind: "argument", goal, at };
  }

  private *ofValues(operand: Operand): Generator<Use> {
    const attribute = attributeName(knownValue(operand, this.inputs));
    if (attribute !== undefined) yield { kind: "value", attribute };
  }
}

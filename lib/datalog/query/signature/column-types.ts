// Finds the type of each column of a query. A type is given only if every row must have it.

import { Db } from "../../db.ts";
import { attributeName } from "../../resolve.ts";
import { BUILT_IN_AGGREGATES } from "../builtins/aggregates.ts";
import { LOGIC } from "../builtins/comparisons.ts";
import { DATABASE } from "../builtins/database.ts";
import { ATTRIBUTE, type Body, type Goal, knownValue, type Operand, type Program } from "../check/program.ts";
import { slotAt, slotOf, VALUE } from "../check/program.ts";
import type { Expression } from "../tree.ts";
import { AGGREGATE_TYPES, declaredType, RESULT_TYPES, typeOfValue, type ValueType } from "./value-types.ts";
import { resultSlot } from "./variable-uses.ts";

/** Each value has one of these types. Undefined if it may be anything. */
export type Types = readonly ValueType[] | undefined;

const only = (type: ValueType | undefined): Types => type && [type];

function either(alternatives: readonly Types[]): Types {
  return alternatives.includes(undefined) ? undefined : [...new Set(alternatives.flatMap((types) => types ?? []))];
}

/** These aggregates pick one of their values, unless they are asked for several. */
const PICKERS = new Set(["min", "max"].map((name) => BUILT_IN_AGGREGATES.get(name)));

export function columnTypes({ body, query }: Program, inputs: readonly unknown[]): Types[] {
  const typesOfAttribute = (source: unknown, operand: Operand): Types => {
    const name = attributeName(knownValue(operand, inputs));
    return source instanceof Db && name !== undefined ? only(declaredType(source, name)) : undefined;
  };
  const typesOfConstant = (operand: Operand): Types =>
    operand.kind === "constant" ? only(typeOfValue(operand.value)) : undefined;

  // Bodies are shared between calls of a rule. While one is being looked at, it is unknown, which ends a recursion.
  const known = new Map<Body, Map<number, Types>>();
  function ofSlot(within: Body, slot: number): Types {
    const slots = known.get(within) ?? new Map<number, Types>();
    if (slot < 0 || slots.has(slot)) return slots.get(slot);
    known.set(within, slots.set(slot, undefined));
    slots.set(slot, within.goals.map((goal) => boundBy(goal, slot)).find(Boolean));
    return slots.get(slot);
  }

  function boundBy(goal: Goal, slot: number): Types {
    if (goal.kind === "pattern" && slotAt(goal, VALUE) === slot) {
      return typesOfAttribute(inputs[goal.input], goal.operands[ATTRIBUTE]);
    }
    if (goal.kind === "invoke" && goal.definition.form !== "not") {
      const at = goal.operands.findIndex((operand) => slotOf(operand) === slot);
      return at < 0 ? undefined : either(goal.definition.bodies.map((inner) => ofSlot(inner, inner.parameters[at])));
    }
    if (goal.kind !== "call" || resultSlot(goal) !== slot) return undefined;
    const [first, , attribute, fallback] = goal.operands;
    if (goal.callee === LOGIC.ground) return typesOfConstant(first);
    if (goal.callee !== DATABASE["get-else"]) return only(RESULT_TYPES.get(goal.callee));
    return either([typesOfAttribute(knownValue(first, inputs), attribute), typesOfConstant(fallback)]);
  }

  function ofExpression(expression: Expression): Types {
    if (expression.kind === "variable") return ofSlot(body, body.names.indexOf(expression.name));
    if (expression.kind !== "aggregate") return undefined;
    const { aggregate, parameters, variable } = expression;
    if (aggregate === BUILT_IN_AGGREGATES.get("median")) {
      return ofExpression(variable)?.every((type) => type === "integer" || type === "number") ? ["number"] : undefined;
    }
    const picksOne = PICKERS.has(aggregate) && parameters.length === 0;
    return picksOne ? ofExpression(variable) : only(AGGREGATE_TYPES.get(aggregate));
  }
  return query.find.map(ofExpression);
}

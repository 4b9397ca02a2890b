import { type Goal, isProgram, knownValue, type Program } from "../check/program.ts";
import type { Diagnostic } from "../types.ts";
import { unknownAttributes, unknownPulled } from "./attributes.ts";
import { collapsedValues } from "./collapsed-values.ts";
import { crossProduct } from "./cross-product.ts";
import { unusableRules } from "./unusable-rules.ts";
import { type Inputs, usesIn } from "./uses.ts";
import { checkListedValues, checkComparedValue, checkPatternValue } from "./values.ts";

/** Finds parts of a query that are valid but probably mistakes, such as a misspelt attribute. */
export function findWarnings(program: Program, inputs: Inputs): Diagnostic[] {
  const warnings = [...inClauses(program, inputs), ...unknownPulled(program, inputs), ...unusableRules(program)];
  // A rule that is called on two sources gives each warning twice, so duplicates are removed.
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()].sort((a, b) => a.start - b.start);
}

function inClauses(program: Program, inputs: Inputs): Diagnostic[] {
  return program.bodies.flatMap((body) => {
    const uses = usesIn(body, inputs);
    return [
      ...uses.flatMap((use) => checkPatternValue(use, inputs)),
      ...body.goals.flatMap((goal) => [
        ...unknownAttributes(goal, inputs),
        ...checkComparedValue(goal, uses, inputs),
        ...checkListedValues(goal, uses, inputs),
        ...inSubquery(goal, inputs),
      ]),
      ...(body === program.body ? [...collapsedValues(program, uses, inputs), ...crossProduct(body)] : []),
    ];
  });
}

function inSubquery(goal: Goal, inputs: Inputs): Diagnostic[] {
  if (goal.kind !== "call" || !isProgram(goal.callee)) return [];
  const passed = goal.operands.map((operand) => knownValue(operand, inputs));
  return inClauses(goal.callee, passed);
}

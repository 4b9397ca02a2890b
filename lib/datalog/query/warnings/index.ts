import { type Goal, isProgram, knownValue, type Program } from "../check/program.ts";
import type { Diagnostic } from "../types.ts";
import { unknownAttributes, unknownPulled } from "./attributes.ts";
import { collapsedValues } from "./collapsed-values.ts";
import { crossProduct } from "./cross-product.ts";
import { type Inputs, usesIn } from "./uses.ts";
import { unlikelyChoices, unlikelyComparison, unlikelyMatch } from "./values.ts";

/** Finds what is legal but surely not meant. */
export function findWarnings(program: Program, inputs: Inputs): Diagnostic[] {
  const warnings = [...inClauses(program, inputs), ...unknownPulled(program, inputs)];
  // A rule that is called on two sources is checked twice.
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()].sort((a, b) => a.start - b.start);
}

function inClauses(program: Program, inputs: Inputs): Diagnostic[] {
  return program.bodies.flatMap((body) => {
    const uses = usesIn(body, inputs);
    return [
      ...uses.flatMap((use) => unlikelyMatch(use, inputs)),
      ...body.goals.flatMap((goal) => [
        ...unknownAttributes(goal, inputs),
        ...unlikelyComparison(goal, uses, inputs),
        ...unlikelyChoices(goal, uses, inputs),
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

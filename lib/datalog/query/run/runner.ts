import { Db } from "../../db.ts";
import { type CallGoal, type Definition, type InvokeGoal, isProgram, slotsOf } from "../check/program.ts";
import type { Step } from "../plan/plan.ts";
import type { Planner } from "../plan/planner.ts";
import type { Execution } from "./execution.ts";
import type { Fixpoint, Fixpoints } from "./fixpoint.ts";
import type { Flow, Operator, Runner } from "./operator.ts";
import { AnyAttributeJoin } from "./operators/any-attribute.ts";
import { FunctionCall } from "./operators/call.ts";
import { DestructuringCall } from "./operators/destructure.ts";
import { Intersection } from "./operators/intersect.ts";
import { RuleCall, RuleTest } from "./operators/invoke.ts";
import { PatternJoin } from "./operators/pattern.ts";
import { RecursiveCall } from "./operators/recursive.ts";
import { StoredJoin } from "./operators/table.ts";
import { OrderedScan } from "./operators/ordered-scan.ts";
import { fixedIndex, hasFixedAttribute } from "./sources.ts";

/** Chooses the operator for each step of one execution. */
export class Operators implements Runner {
  readonly execution: Execution;
  readonly planner: Planner;
  private fixpoints: Fixpoints | undefined;

  constructor(execution: Execution, planner: Planner) {
    this.execution = execution;
    this.planner = planner;
  }

  operatorFor(step: Step, flow: Flow, position: number): Operator {
    const { execution } = this;
    const { goal } = step;
    if (goal.kind === "call") return this.call(step, goal);
    if (goal.kind === "invoke")
      return flow.recursion?.operatorFor(step, goal, flow, position) ?? this.invoke(step, goal);
    const source = execution.inputs[goal.input];
    if (goal.kind === "input" || !(source instanceof Db)) return new StoredJoin(execution, step, goal);
    if (!hasFixedAttribute(goal)) return new AnyAttributeJoin(execution, step, goal, source);
    if (step.partners.length > 0) return new Intersection(execution, step, goal, source);
    const index = fixedIndex(execution, source, goal);
    if (step.direction && index) return new OrderedScan(execution, step, goal, index, flow.sink);
    return new PatternJoin(execution, step, goal, source, index);
  }

  private call(step: Step, goal: CallGoal): Operator {
    const { callee, operands, target } = goal;
    const bindsOne = !target || target.binding.kind === "variable";
    if (!isProgram(callee) && bindsOne) return new FunctionCall(this.execution, step, goal, callee);
    const isConstant = slotsOf(operands).length === 0 && (isProgram(callee) || !callee.volatile);
    return new (isConstant ? StoredJoin : DestructuringCall)(this.execution, step, goal);
  }

  private invoke(step: Step, goal: InvokeGoal): Operator {
    const { cycle } = goal.definition;
    if (cycle)
      return new RecursiveCall(
        this,
        step,
        goal,
        cycle,
        (this.fixpoints ??= new Map<ReadonlySet<Definition>, Fixpoint>()),
      );
    return new (step.mode.includes("f") ? RuleCall : RuleTest)(this, step, goal);
  }
}

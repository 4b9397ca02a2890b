import type { DatalogError } from "../../errors.ts";
import { queryError, quote } from "../diagnostics.ts";
import { tooComplex } from "../limits.ts";
import type { Place } from "../tree.ts";
import {
  type Body,
  callMode,
  type Definition,
  type Goal,
  inMode,
  isBound,
  type Mode,
  type Operand,
  type Slot,
} from "./program.ts";
import { variableHint } from "./variables.ts";

/** Checking blocks the event loop, so the number of goals that it tries is limited. */
const MAX_TRIES = 500_000;

interface Progress {
  readonly bound: ReadonlySet<Slot>;
  readonly stuck: readonly Goal[];
}

/**
 * Checks that every variable can be bound before it is needed. A definition works in a mode if each of its bodies has
 * an order of goals that binds all of its parameters. `[(next ?a ?b) [(inc ?a) ?b]]` works in the modes "bf" and "bb",
 * but not in "fb", because nothing binds ?a.
 */
export class ModeChecker {
  private readonly works = new Map<Definition, Map<Mode, boolean>>();
  /** The modes that are assumed to work until a body is shown to fail. This lets a recursive rule depend on itself. */
  private assumed: { definition: Definition; mode: Mode }[] = [];
  private verifying = false;
  private tried = 0;

  canRun(goal: Goal, bound: ReadonlySet<Slot>): boolean {
    if (goal.kind === "pattern" || goal.kind === "input") return true;
    if (missingOperand(goal, bound)) return false;
    return goal.kind === "call" || this.worksIn(goal.definition, callMode(goal, bound));
  }

  /** Throws unless the body can run with nothing bound. `places` are those of its parameters. */
  check(body: Body, places: readonly Place[]): void {
    const { bound, stuck } = this.advance(body, []);
    if (stuck.length > 0) throw this.diagnose(body, { bound, stuck }, new Set());
    const at = body.parameters.findIndex((slot) => !bound.has(slot));
    if (at >= 0) throw unbound(body, body.parameters[at], places[at], "");
  }

  private worksIn(definition: Definition, mode: Mode): boolean {
    const modes = this.works.get(definition) ?? new Map<Mode, boolean>();
    this.works.set(definition, modes);
    if (!modes.has(mode)) {
      modes.set(mode, true);
      this.assumed.push({ definition, mode });
      if (!this.verifying) this.verifyAssumptions();
    }
    return modes.get(mode) === true;
  }

  private verifyAssumptions(): void {
    this.verifying = true;
    try {
      for (let changed = true; changed;) {
        changed = false;
        for (const { definition, mode } of this.assumed) {
          const modes = this.works.get(definition);
          if (!modes?.get(mode) || !this.failingBody(definition, mode)) continue;
          modes.set(mode, false);
          changed = true;
        }
      }
    } catch (error) {
      for (const { definition, mode } of this.assumed) this.works.get(definition)?.delete(mode);
      throw error;
    } finally {
      this.assumed = [];
      this.tried = 0;
      this.verifying = false;
    }
  }

  private failingBody(definition: Definition, mode: Mode): (Progress & { body: Body }) | undefined {
    for (const body of definition.bodies) {
      const { bound, stuck } = this.advance(body, inMode(body.parameters, mode, "b"));
      if (stuck.length > 0 || body.parameters.some((slot) => !bound.has(slot))) return { body, bound, stuck };
    }
    return undefined;
  }

  /**
   * Binds the variables of every goal that can run, and returns the goals that are stuck. Rule calls are tried last,
   * when most is bound, so that few modes need checking.
   */
  private advance(body: Body, given: readonly Slot[]): Progress {
    const bound = new Set(given);
    let stuck = body.goals;
    for (let invoking = false; stuck.length > 0;) {
      const before = stuck.length;
      if ((this.tried += before) > MAX_TRIES) throw tooComplex("calls its rules in too many different ways");
      stuck = stuck.filter((goal) => {
        if ((goal.kind === "invoke" && !invoking) || !this.canRun(goal, bound)) return true;
        for (const slot of goal.slots) bound.add(slot);
        return false;
      });
      if (stuck.length === before && invoking) break;
      invoking = stuck.length === before;
    }
    return { bound, stuck };
  }

  /** Builds the error for stuck goals. It names the root cause, a variable that no goal could bind, if there is one. */
  private diagnose(body: Body, { bound, stuck }: Progress, entered: Set<Definition>): DatalogError {
    const hasNoBinder = (operand: Operand): boolean =>
      operand.kind !== "slot" || !stuck.some((goal) => couldBind(goal, operand.slot));
    const waiting = stuck.flatMap((goal) => {
      const operand = missingOperand(goal, bound);
      return operand ? [{ goal, operand }] : [];
    });
    const cause = waiting.find(({ operand }) => hasNoBinder(operand));
    if (cause) return unboundOperand(body, cause.goal, cause.operand);

    for (const goal of stuck) {
      if (goal.kind !== "invoke" || missingOperand(goal, bound) || entered.has(goal.definition)) continue;
      const failure = this.failingBody(goal.definition, callMode(goal, bound));
      if (!failure) continue;
      if (failure.stuck.length > 0) return this.diagnose(failure.body, failure, entered.add(goal.definition));
      return unboundParameter(goal.definition, failure.body, failure.bound, goal.place);
    }
    const { place } = waiting.at(0)?.goal ?? stuck[0];
    const hint = "Bind one of their variables in a pattern, or list it in :in.";
    return queryError(place, "unbound-variable", `${quote(place)} waits for clauses that wait for it.`, hint);
  }
}

function missingOperand(goal: Goal, bound: ReadonlySet<Slot>): Operand | undefined {
  if (goal.kind !== "call" && goal.kind !== "invoke") return undefined;
  const required = goal.kind === "call" ? goal.operands.length : goal.definition.required;
  return goal.operands.find((operand, at) => at < required && !isBound(operand, bound));
}

function couldBind(goal: Goal, slot: Slot): boolean {
  if (goal.kind === "call") return goal.target?.slots.includes(slot) ?? false;
  if (goal.kind !== "invoke") return false;
  return goal.operands
    .slice(goal.definition.required)
    .some((operand) => operand.kind === "slot" && operand.slot === slot);
}

function unbound(body: Body, slot: Slot, place: Place, where: string): DatalogError {
  const name = body.names[slot];
  const hint = variableHint(name, body.names, "Bind it in a pattern or list it in :in.");
  return queryError(place, "unbound-variable", `nothing binds ${name}${where}.`, hint);
}

function unboundOperand(body: Body, goal: Goal, operand: Operand): DatalogError {
  if (operand.kind === "slot") return unbound(body, operand.slot, operand.place, ` in ${quote(goal.place)}`);
  const problem = `${quote(goal.place)} leaves out an argument that the rule requires.`;
  return queryError(operand.place, "unbound-variable", problem, "Pass a value or a bound variable in place of _.");
}

function unboundParameter(definition: Definition, body: Body, bound: ReadonlySet<Slot>, call: Place): DatalogError {
  const name = body.names[body.parameters.find((slot) => !bound.has(slot)) ?? 0];
  if (definition.form === "rule") {
    const problem = `the rule ${quote(body.place)} never binds ${name}, and ${quote(call)} does not pass it.`;
    return queryError(body.place, "unbound-variable", problem, "Use it in a pattern of the rule's body.");
  }
  const hint = "Every branch must bind the same variables. With or-join, list only those that the branches share.";
  return queryError(call, "or-variables", `a branch of ${quote(call)} does not bind ${name}.`, hint);
}

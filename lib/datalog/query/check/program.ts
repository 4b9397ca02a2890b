import type { Edn } from "../../../edn/index.ts";
import type { Binding, Place, Query, RuleAggregate } from "../tree.ts";
import type { QueryFunction } from "../types.ts";

/** A variable's number within its body. */
export type Slot = number;

export const NO_SLOT = -1;

export type Operand =
  | { readonly kind: "slot"; readonly slot: Slot; readonly place: Place }
  | { readonly kind: "constant"; readonly value: Edn; readonly place: Place }
  /** A source or a scalar input. */
  | { readonly kind: "input"; readonly input: number; readonly place: Place }
  | { readonly kind: "blank"; readonly place: Place };

/** A binding form with the slot of each of its variables, in written order. */
export interface Target {
  readonly binding: Binding;
  readonly slots: readonly Slot[];
}

interface GoalBase {
  /** Every variable that the goal reads or binds. */
  readonly slots: readonly Slot[];
  /** A sort key made from the clause's text. Goals are sorted by it, so the written order cannot affect the plan. */
  readonly key: string;
  readonly place: Place;
}

/** The positions of a pattern's operands. The last two are the transaction, and whether the datom was added. */
export const [ENTITY, ATTRIBUTE, VALUE, TX, ADDED] = [0, 1, 2, 3, 4];

export interface PatternGoal extends GoalBase {
  readonly kind: "pattern";
  /** The position of the pattern's source among the query's inputs. */
  readonly input: number;
  readonly operands: readonly Operand[];
}

/** An input that is bound to variables. */
export interface InputGoal extends GoalBase {
  readonly kind: "input";
  readonly input: number;
  readonly target: Target;
}

export interface CallGoal extends GoalBase {
  readonly kind: "call";
  readonly callee: QueryFunction | Program;
  readonly operands: readonly Operand[];
  readonly target?: Target;
}

/** A rule call, an `or` or a `not`. The last two are compiled to calls of an anonymous definition. */
export interface InvokeGoal extends GoalBase {
  readonly kind: "invoke";
  readonly definition: Definition;
  readonly operands: readonly Operand[];
}

export type Goal = PatternGoal | InputGoal | CallGoal | InvokeGoal;

/** A conjunction of goals with its own variables: the `:where` section, a rule body, an `or` branch or a `not`. */
export interface Body {
  /** The name of each slot. */
  readonly names: readonly string[];
  /** The slot of each parameter. A head that repeats a variable repeats its slot. */
  readonly parameters: readonly Slot[];
  readonly goals: readonly Goal[];
  readonly place: Place;
}

export interface Definition {
  readonly form: "rule" | "or" | "not";
  readonly name: string;
  /** How many leading arguments the caller must bind. */
  readonly required: number;
  readonly aggregate?: RuleAggregate;
  readonly bodies: Body[];
  /** Set only on a recursive definition: the definitions that are mutually recursive with it, including itself. */
  cycle?: ReadonlySet<Definition>;
}

/** A letter for each argument of a call: `b` if it is bound and `f` if it is free. `(reach 1 ?b)` has the mode "bf". */
export type Mode = string;

/** A checked query. */
export interface Program {
  readonly query: Query;
  /** Its parameters are the variables of `:find` and `:with`. */
  readonly body: Body;
  readonly columns: readonly string[];
  /** The position among the inputs of each source and each scalar. */
  readonly inputPositions: ReadonlyMap<string, number>;
  /** Every body, nested ones and rules included. */
  readonly bodies: readonly Body[];
  /** The patterns of all bodies. */
  readonly patterns: readonly PatternGoal[];
  /** The variables that rows are grouped by; undefined if nothing is aggregated. */
  readonly groupBy: readonly Slot[] | undefined;
  /** Whether a goal has what it needs once these slots are bound. */
  canRun(goal: Goal, bound: ReadonlySet<Slot>): boolean;
}

/**
 * An extra slot after the body's variables. A body runs for many calls at once, and this holds each row's call number.
 */
export const callSlot = (body: Body): Slot => body.names.length;

/** Whether the operand has one value for the whole run. */
export const isFixed = (operand: Operand): boolean => operand.kind === "constant" || operand.kind === "input";

/** The value of a constant or an input; undefined for any other operand. */
export function knownValue(operand: Operand | undefined, inputs: readonly unknown[]): unknown {
  if (operand?.kind === "constant") return operand.value;
  return operand?.kind === "input" ? inputs[operand.input] : undefined;
}

export const slotOf = (operand: Operand): Slot => (operand.kind === "slot" ? operand.slot : NO_SLOT);

/** A position that the pattern does not write out is a blank. */
export const slotAt = ({ operands }: PatternGoal, position: number): Slot =>
  position < operands.length ? slotOf(operands[position]) : NO_SLOT;

export const slotsOf = (operands: readonly Operand[]): Slot[] =>
  operands.map(slotOf).filter((slot) => slot !== NO_SLOT);

export const isProgram = (callee: QueryFunction | Program): callee is Program => "body" in callee;

export function isBound(operand: Operand, bound: ReadonlySet<Slot>): boolean {
  return operand.kind === "slot" ? bound.has(operand.slot) : operand.kind !== "blank";
}

export function modeOf(operands: readonly Operand[], bound: ReadonlySet<Slot>): Mode {
  return operands.map((operand) => (isBound(operand, bound) ? "b" : "f")).join("");
}

/** The mode of a call. An aggregated argument is always free: the best value is found first, and compared afterwards. */
export function callMode({ operands, definition }: InvokeGoal, bound: ReadonlySet<Slot>): Mode {
  const mode = modeOf(operands, bound);
  const at = definition.aggregate?.position;
  return at === undefined ? mode : `${mode.slice(0, at)}f${mode.slice(at + 1)}`;
}

/** The items at the bound positions of a mode, or at the free ones. */
export function inMode<T>(items: readonly T[], mode: Mode, wanted: "b" | "f"): T[] {
  return items.filter((_, at) => mode[at] === wanted);
}

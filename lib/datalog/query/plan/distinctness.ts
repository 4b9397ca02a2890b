import {
  ATTRIBUTE,
  ENTITY,
  type Goal,
  isProgram,
  NO_SLOT,
  type Operand,
  type Slot,
  slotsOf,
  TX,
  VALUE,
} from "../check/program.ts";
import { bindsManyRows } from "./estimates.ts";
import { acceptedOutcomes, EQUAL } from "./ranges.ts";
import type { Counts } from "./statistics.ts";

interface Dependency {
  readonly from: readonly Slot[];
  readonly to: readonly Slot[];
}

/**
 * Tracks functional dependencies, to prove that dropping columns leaves the rows distinct and no hashing is needed. The
 * rows of `[?e :name ?n]` are distinct on (?e, ?n). If `:name` is unique, ?n determines ?e, so they are also distinct
 * on ?n alone. In general, rows stay distinct while the kept columns determine every slot of `key`.
 */
export class DistinctnessProof {
  private key: Slot[];
  private readonly dependencies: Dependency[] = [];
  /**
   * The latest made-up slot. These negative slots stand for values that distinguish rows but have no column, like `_`.
   */
  private lastHidden = NO_SLOT;

  /** `determined` are the slots whose values follow from `key`. Without a key, the rows may repeat from the start. */
  constructor(key: readonly Slot[] | undefined, determined: readonly Slot[]) {
    this.key = key ? [...key] : [this.hidden()];
    if (key) this.dependencies.push({ from: key, to: determined });
  }

  /** Records a goal that may match an input row more than once. */
  add(goal: Goal, counts: Counts | undefined): void {
    this.key.push(...goal.slots);
    if (goal.kind === "pattern" && counts?.kind !== "table") this.addPattern(goal.operands, counts);
    else if (goal.kind === "invoke" && goal.operands.some(({ kind }) => kind === "blank")) this.key.push(this.hidden());
    else if (goal.kind === "input" && goal.target.binding.kind === "variable") this.depend([], goal.slots);
    else if (goal.kind === "call" && acceptedOutcomes(goal) === EQUAL) {
      this.depend(slotsOf([goal.operands[0]]), goal.slots);
      this.depend(slotsOf([goal.operands[1]]), goal.slots);
    } else if (goal.kind === "call" && goal.target) {
      const isVolatile = !isProgram(goal.callee) && goal.callee.volatile;
      const from = slotsOf(goal.operands);
      if (!bindsManyRows(goal.target.binding)) this.depend(isVolatile ? [this.hidden()] : from, goal.target.slots);
      else if (from.length > 0 || isVolatile) this.key.push(this.hidden());
    }
  }

  isDistinctOn(slots: readonly Slot[]): boolean {
    const cached = new Set(slots);
    for (let before = -1; before < cached.size;) {
      before = cached.size;
      for (const { from, to } of this.dependencies) {
        if (from.every((slot) => cached.has(slot))) for (const slot of to) cached.add(slot);
      }
    }
    return this.key.every((slot) => cached.has(slot));
  }

  /** Records that duplicates have just been removed, so that the rows are distinct on `key`. */
  reset(key: readonly Slot[]): void {
    this.key = [...key];
  }

  private addPattern(operands: readonly Operand[], counts: Counts | undefined): void {
    const [entity, attribute, value] = [ENTITY, ATTRIBUTE, VALUE].map((at) =>
      at >= operands.length || operands[at].kind === "blank" ? [this.hidden()] : slotsOf([operands[at]]),
    );
    const datom = [...entity, ...attribute, ...value];
    this.key.push(...datom);
    this.depend(datom, slotsOf(operands.slice(TX)));
    if (counts?.singleValued) this.depend(entity, value);
    if (counts?.unique) this.depend(value, entity);
  }

  private depend(from: readonly Slot[], to: readonly Slot[]): void {
    if (to.length > 0) this.dependencies.push({ from, to });
  }

  private hidden(): Slot {
    return --this.lastHidden;
  }
}

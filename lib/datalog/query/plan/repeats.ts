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
import { multiplies } from "./estimates.ts";
import { acceptedBy, EQUAL } from "./ranges.ts";
import type { Counts } from "./statistics.ts";

interface Dependency {
  readonly from: readonly Slot[];
  readonly to: readonly Slot[];
}

/**
 * Proves that dropping columns repeats no row, so that no hashing is needed to remove repeats. Rows differ somewhere
 * in `key`; they stay distinct while the columns kept determine all of it.
 */
export class Repeats {
  private key: Slot[];
  private readonly dependencies: Dependency[] = [];
  /** Stands for something that tells rows apart but has no column, such as a blank. */
  private lastHidden = NO_SLOT;

  /** `determined` are the slots whose values follow from `key`. Without a key, the rows may repeat from the start. */
  constructor(key: readonly Slot[] | undefined, determined: readonly Slot[]) {
    this.key = key ? [...key] : [this.hidden()];
    if (key) this.dependencies.push({ from: key, to: determined });
  }

  /** Takes in a step that may match a row more than once. */
  add(goal: Goal, counts: Counts | undefined): void {
    this.key.push(...goal.slots);
    if (goal.kind === "pattern" && counts?.kind !== "table") this.addPattern(goal.operands, counts);
    else if (goal.kind === "invoke" && goal.operands.some(({ kind }) => kind === "blank")) this.key.push(this.hidden());
    else if (goal.kind === "input" && goal.target.binding.kind === "variable") this.depend([], goal.slots);
    else if (goal.kind === "call" && acceptedBy(goal) === EQUAL) {
      this.depend(slotsOf([goal.operands[0]]), goal.slots);
      this.depend(slotsOf([goal.operands[1]]), goal.slots);
    } else if (goal.kind === "call" && goal.target) {
      const isVolatile = !isProgram(goal.callee) && goal.callee.volatile;
      const from = slotsOf(goal.operands);
      if (!multiplies(goal.target.binding)) this.depend(isVolatile ? [this.hidden()] : from, goal.target.slots);
      else if (from.length > 0 || isVolatile) this.key.push(this.hidden());
    }
  }

  isDistinctOn(slots: readonly Slot[]): boolean {
    const known = new Set(slots);
    for (let before = -1; before < known.size;) {
      before = known.size;
      for (const { from, to } of this.dependencies) {
        if (from.every((slot) => known.has(slot))) for (const slot of to) known.add(slot);
      }
    }
    return this.key.every((slot) => known.has(slot));
  }

  /** After repeats have been removed. */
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

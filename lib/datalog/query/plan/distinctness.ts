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

/** Finding the key takes cubic time, and a very wide row gains little from it. */
const MAX_SLOTS_TO_NARROW = 24;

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
  /** False once the proof counts on a step that removes repeats, as that may let some pass to save memory. */
  isCertain = true;
  private key: Slot[];
  /** The slots that may hold a lookup ref or an ident. An entity has many such names, so a pattern cannot determine it. */
  private readonly names = new Set<Slot>();
  /**
   * That a call's number determines its arguments. A graph search gives many arguments the number of their start, so
   * this may spare a search for repeats, but must never decide that two rows are the same.
   */
  private readonly ofCall: readonly Dependency[];
  private readonly dependencies: Dependency[] = [];
  /**
   * The latest made-up slot. These negative slots stand for values that distinguish rows but have no column, like `_`.
   */
  private lastHidden = NO_SLOT;

  /** `determined` are the slots whose values follow from `key`. Without a key, the rows may repeat from the start. */
  constructor(key: readonly Slot[] | undefined, determined: readonly Slot[]) {
    this.key = key ? [...key] : [this.hidden()];
    this.ofCall = key ? [{ from: key, to: determined }] : [];
    for (const slot of determined) this.names.add(slot);
  }

  /** Records a goal that may match an input row more than once, and that binds the `fresh` slots. */
  add(goal: Goal, counts: Counts | undefined, fresh: readonly Slot[]): void {
    if (!counts || (counts.kind === "table" && counts.refers)) for (const slot of fresh) this.names.add(slot);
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
    const known = this.determinedBy(slots, [...this.ofCall, ...this.dependencies]);
    return this.key.every((slot) => known.has(slot));
  }

  /** Leaves out each of the slots that the others determine. Rows that agree on the rest agree on all. */
  keyOf(slots: readonly Slot[]): readonly Slot[] {
    if (slots.length > MAX_SLOTS_TO_NARROW) return slots;
    return slots.reduceRight((key, slot) => {
      const others = key.filter((other) => other !== slot);
      return this.determinedBy(others, this.dependencies).has(slot) ? others : key;
    }, slots);
  }

  private determinedBy(slots: readonly Slot[], dependencies: readonly Dependency[]): Set<Slot> {
    const known = new Set(slots);
    for (let before = -1; before < known.size;) {
      before = known.size;
      for (const { from, to } of dependencies) {
        if (from.every((slot) => known.has(slot))) for (const slot of to) known.add(slot);
      }
    }
    return known;
  }

  /** Records that duplicates have just been removed, so that the rows are distinct on `key`. */
  reset(key: readonly Slot[]): void {
    this.key = [...key];
    this.isCertain = false;
  }

  private addPattern(operands: readonly Operand[], counts: Counts | undefined): void {
    const [entity, attribute, value] = [ENTITY, ATTRIBUTE, VALUE].map((at) =>
      at >= operands.length || operands[at].kind === "blank" ? [this.hidden()] : slotsOf([operands[at]]),
    );
    const datom = [...entity, ...attribute, ...value];
    this.key.push(...datom);
    this.depend(datom, slotsOf(operands.slice(TX)));
    const areIds = (slots: readonly Slot[]): boolean => !slots.some((slot) => this.names.has(slot));
    if (counts?.singleValued && (!counts.refers || areIds(value))) this.depend(entity, value);
    if (counts?.unique && areIds(entity)) this.depend(value, entity);
  }

  private depend(from: readonly Slot[], to: readonly Slot[]): void {
    if (to.length > 0) this.dependencies.push({ from, to });
  }

  private hidden(): Slot {
    return --this.lastHidden;
  }
}

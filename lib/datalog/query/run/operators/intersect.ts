// Binds one variable from several patterns at once, which is what makes a cyclic join worst-case optimal.
//
//   [?a :to ?b] [?b :to ?c] [?a :to ?c]      with ?a = 1 and ?b = 2 bound
//
//   the run of 2   3 5 8 9 … 9,000
//   the run of 1   2 5                       ?c = 5, found in two searches and not in 9,000 checks
//
// Each row costs about as much as its shortest run, whichever pattern that belongs to, so a hub does no harm.

import type { Task } from "../../../../support/task.ts";
import type { Db } from "../../../db.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import { ENTITY, type PatternGoal, type Slot, slotAt, VALUE } from "../../check/program.ts";
import { BATCH } from "../../limits.ts";
import type { Step } from "../../plan/plan.ts";
import type { Batch } from "../batch.ts";
import { idsAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import type { Operator, Stream } from "../operator.ts";
import { fixedIndex, fromSourceIds, holdsRefs, toSourceIds } from "../sources.ts";
import { SortedRun } from "./sorted-run.ts";

/** One of the patterns. */
interface Side {
  readonly index: AttributeIndex | undefined;
  readonly byEntity: boolean;
  /** The slot at its bound end. */
  readonly slot: Slot;
  readonly run: SortedRun;
}

export class Intersection implements Operator {
  private readonly execution: Execution;
  private readonly db: Db;
  private readonly slots: readonly Slot[];
  private readonly sides: readonly Side[];
  private readonly runs: readonly SortedRun[];
  /** The input row that is being worked on, the run whose items are its candidates, and the next of those. */
  private row = 0;
  private driver: SortedRun | undefined;
  private next = 0;

  constructor(execution: Execution, step: Step, goal: PatternGoal, db: Db) {
    this.execution = execution;
    this.db = db;
    this.slots = goal.slots.filter((slot) => !step.bound.includes(slot));
    this.sides = [goal, ...step.partners].map((pattern) => {
      const byEntity = slotAt(pattern, VALUE) === this.slots[0];
      const slot = slotAt(pattern, byEntity ? ENTITY : VALUE);
      return { index: fixedIndex(execution, db, pattern), byEntity, slot, run: new SortedRun(execution) };
    });
    this.runs = this.sides.map(({ run }) => run);
  }

  *open(input: Batch): Task<Stream> {
    const { execution, db } = this;
    const { size } = input;
    for (const { index, byEntity, slot, run } of this.sides) {
      if (!index) return [];
      const keys = toSourceIds(execution, db, idsAt(execution, input, slot), size, byEntity || holdsRefs(db, index));
      yield* run.open(byEntity ? index.byEntity(size) : index.byValue(size), keys, size);
    }
    this.row = 0;
    this.driver = undefined;
    return this.matches(size);
  }

  private *matches(count: number): Stream {
    const { execution, db, slots } = this;
    while (this.row < count) {
      const [sources, found] = [execution.buffers.ints(), execution.buffers.ints()];
      const size = this.fill(count, sources, found);
      yield { size, sources, slots, columns: [fromSourceIds(execution, db, found, size)] };
    }
  }

  /** Stops when the batch is nearly full, or when it is time to look at the clock. */
  private fill(count: number, sources: Int32Array, found: Int32Array): number {
    const { runs } = this;
    const nearlyFull = found.length - (found.length >> 3);
    let size = 0;
    let work = 0;
    while (this.row < count && size < nearlyFull && work < 4 * BATCH) {
      const driver = (this.driver ??= this.seek());
      const length = Math.min(driver.to - this.next, found.length - size);
      let { items } = driver;
      let from = this.next;
      let left = length;
      for (let at = 0; at < runs.length && left > 0; at++) {
        if (runs[at] === driver) continue;
        left = runs[at].keepHeld(items, from, left, found, size);
        items = found;
        from = size;
      }
      for (const end = size + left; size < end; size++) sources[size] = this.row;
      work += runs.length + length;
      if ((this.next += length) < driver.to) continue;
      this.driver = undefined;
      this.row++;
    }
    this.execution.spend(work);
    return size;
  }

  /** Moves every run to the present row, and returns the shortest, whose items are the candidates. */
  private seek(): SortedRun {
    const { runs } = this;
    let driver = runs[0];
    for (let at = 0; at < runs.length; at++) {
      runs[at].seek(this.row);
      if (runs[at].to - runs[at].from < driver.to - driver.from) driver = runs[at];
    }
    this.next = driver.from;
    return driver;
  }
}
